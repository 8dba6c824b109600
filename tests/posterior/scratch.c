#include "scratch.h"

#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

#include "support/check.h"

scratch_t scratch_create(void)
{
    scratch_t scratch;
    const char *parent = getenv("TMPDIR");
    dk_format(scratch.folder, sizeof scratch.folder, "%s/dsgekit-XXXXXX",
              parent != NULL ? parent : "/tmp");
    assert_non_null(mkdtemp(scratch.folder));
    dk_format(scratch.path, sizeof scratch.path, "%s/run.checkpoint", scratch.folder);
    return scratch;
}

void scratch_remove(const scratch_t *scratch)
{
    (void)unlink(scratch->path);
    assert_int_equal(rmdir(scratch->folder), 0);
}

dk_bytes_t bytes_of(const char *path)
{
    dk_bytes_t bytes;
    assert_ok(dk_file_read(&bytes, path, 1 << 20, test_log));
    return bytes;
}

void write_bytes(const char *path, const char *bytes, size_t length)
{
    (void)unlink(path);
    FILE *file = fopen(path, "wb");
    assert_non_null(file);
    assert_int_equal(fwrite(bytes, 1, length, file), length);
    assert_int_equal(fclose(file), 0);
}
