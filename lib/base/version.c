#include <dsgekit/version.h>

const char *dsge_version(void)
{
    return DK_VERSION;
}

int dsge_version_number(void)
{
    return 10000 * DSGE_VERSION_MAJOR + 100 * DSGE_VERSION_MINOR + DSGE_VERSION_PATCH;
}
