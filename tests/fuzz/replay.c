/* Runs a fuzz target on each file in the folder FUZZ_INPUTS. */
#include "fuzz/target.h"

#include "base/file.h"
#include "support/allocations.h"
#include <dirent.h>
#include <string.h>

enum {
    LARGEST_INPUT = 1 << 20
};

static void replay(const char *path)
{
    dk_bytes_t file;
    assert_ok(dk_file_read(&file, path, LARGEST_INPUT, test_log));
    /* With nothing after it, so that a sanitizer sees a read past the end. */
    uint8_t *input = malloc(file.length + (file.length == 0));
    assert_non_null(input);
    memcpy(input, file.bytes, file.length);
    const long live = allocations_live();
    assert_int_equal(LLVMFuzzerTestOneInput(input, file.length), 0);
    assert_int_equal(allocations_live(), live);
    free(input);
    free(file.bytes);
}

TEST(the_kept_inputs_do_no_harm)
{
    const char *name = getenv("FUZZ_INPUTS");
    DIR *folder = name == NULL ? NULL : opendir(name);
    size_t count = 0;
    for (const struct dirent *entry; folder != NULL && (entry = readdir(folder)) != NULL;) {
        if (entry->d_name[0] != '.') {
            char path[4096];
            dk_format(path, sizeof path, "%s/%s", name, entry->d_name);
            replay(path);
            count++;
        }
    }
    assert_true(count > 0 && closedir(folder) == 0);
}

int main(void)
{
    const struct CMUnitTest tests[] = {cmocka_unit_test(the_kept_inputs_do_no_harm)};
    return RUN_TESTS(tests);
}
