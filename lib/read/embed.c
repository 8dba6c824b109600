/* A tool of the build: writes the .mod files that it is given as C arrays, for catalog.c. */
#include <stdio.h>
#include <string.h>

enum {
    BYTES_A_LINE = 24
};

/* As numbers, since C promises string literals only up to 4095 characters. */
static int write_text(const char *path, int index)
{
    FILE *file = fopen(path, "rb");
    if (file == NULL) {
        perror(path);
        return 1;
    }
    printf("static const unsigned char text_%d[] = {", index);
    for (int byte, count = 0; (byte = fgetc(file)) != EOF; count++) {
        printf("%s%d,", count % BYTES_A_LINE == 0 ? "\n" : "", byte);
    }
    printf("0};\n");
    const int failed = ferror(file);
    return fclose(file) != 0 || failed;
}

int main(int count, char **paths)
{
    for (int i = 1; i < count; i++) {
        if (write_text(paths[i], i) != 0) {
            return 1;
        }
    }
    printf("static const catalog_entry_t catalog[] = {\n");
    for (int i = 1; i < count; i++) {
        const char *slash = strrchr(paths[i], '/');
        const char *name = slash == NULL ? paths[i] : slash + 1;
        printf("{\"%.*s\", text_%d},\n", (int)strcspn(name, "."), name, i);
    }
    printf("};\n");
    return fflush(stdout) != 0 || ferror(stdout);
}
