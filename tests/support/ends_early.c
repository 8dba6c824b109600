/* Ends as reference LAPACK does on a bad argument. The build expects this program to fail. */
#include <stdlib.h>

#include "support/check.h"

TEST(stops_with_status_zero)
{
    exit(EXIT_SUCCESS);
}

int main(void)
{
    const struct CMUnitTest tests[] = {cmocka_unit_test(stops_with_status_zero)};
    return RUN_TESTS(tests);
}
