#include "base/random.h"
#include "linalg/blocks.h"
#include "support/allocations.h"

enum {
    N = 7
};

/* The largest matching of the rows from `row` on, by trying all. */
static size_t largest_matching(bool has[N][N], size_t row, unsigned taken)
{
    if (row == N) {
        return 0;
    }
    size_t best = largest_matching(has, row + 1, taken);
    for (size_t j = 0; j < N; j++) {
        if (has[row][j] && !(taken >> j & 1)) {
            const size_t size = 1 + largest_matching(has, row + 1, taken | 1U << j);
            best = size > best ? size : best;
        }
    }
    return best;
}

/* Two positions share a block just when each needs the other, and none needs a later block. */
static void check_form(bool has[N][N], const dk_blocks_t *blocks)
{
    bool needs[N][N];
    size_t block_of[N] = {0};
    size_t matched = 0;
    for (size_t p = 0, b = 0; p < N; p++) {
        b += p == blocks->starts[b + 1];
        block_of[p] = b;
        matched += has[blocks->rows[p]][blocks->columns[p]];
        for (size_t q = 0; q < N; q++) {
            needs[p][q] = p == q || has[blocks->rows[p]][blocks->columns[q]];
        }
    }
    assert_int_equal(matched, blocks->matched);
    for (size_t via = 0; via < N; via++) {
        for (size_t i = 0; i < (size_t)N * N; i++) {
            needs[i / N][i % N] |= needs[i / N][via] && needs[via][i % N];
        }
    }
    for (size_t p = 0; p < N; p++) {
        for (size_t q = p + 1; q < N; q++) {
            assert_int_equal(block_of[p] == block_of[q], needs[p][q]);
            assert_true(needs[q][p] || !needs[p][q]);
        }
    }
}

TEST(random_patterns_agree_with_brute_force)
{
    for (uint64_t seed = 0; seed < 300; seed++) {
        dk_random_t random = dk_random_stream(seed, 0);
        bool has[N][N];
        size_t starts[N + 1] = {0};
        size_t columns[N * N];
        for (size_t i = 0; i < N; i++) {
            starts[i + 1] = starts[i];
            for (size_t j = 0; j < N; j++) {
                has[i][j] = dk_random_uniform(&random) < 0.33;
                columns[starts[i + 1]] = j;
                starts[i + 1] += has[i][j];
            }
        }
        dk_pool_t pool = {0};
        dk_blocks_t blocks;
        assert_true(dk_find_blocks(&blocks, &pool, &(dk_pattern_t){N, starts, columns}));
        assert_int_equal(blocks.matched, largest_matching(has, 0, 0));
        check_form(has, &blocks);
        dk_pool_free(&pool);
    }
}

TEST(a_long_chain_needs_no_deep_stack)
{
    const size_t n = 300000;
    dk_pool_t pool = {0};
    size_t *starts = DK_NEW(&pool, size_t, n + 1);
    size_t *columns = DK_NEW(&pool, size_t, 2 * n);
    for (size_t i = 0; i < n; i++) {
        starts[i + 1] = 2 * (i + 1);
        columns[2 * i] = i + 1 < n ? i + 1 : i;
        columns[2 * i + 1] = i;
    }
    dk_blocks_t blocks;
    assert_true(dk_find_blocks(&blocks, &pool, &(dk_pattern_t){n, starts, columns}));
    assert_int_equal(blocks.count, n);
    assert_int_equal(blocks.rows[0], n - 1);
    dk_pool_free(&pool);
}

static dsge_status_t find_small(void *pattern)
{
    dk_pool_t pool = {0};
    dk_blocks_t blocks;
    const bool found = dk_find_blocks(&blocks, &pool, pattern);
    dk_pool_free(&pool);
    return found ? DSGE_OK : DSGE_ERROR_MEMORY;
}

TEST(any_allocation_may_fail)
{
    dk_pattern_t pattern = {2, (size_t[]){0, 1, 2}, (size_t[]){1, 0}};
    assert_true(fail_each_allocation(find_small, &pattern) > 0);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(random_patterns_agree_with_brute_force),
        cmocka_unit_test(a_long_chain_needs_no_deep_stack),
        cmocka_unit_test(any_allocation_may_fail),
    };
    return RUN_TESTS(tests);
}
