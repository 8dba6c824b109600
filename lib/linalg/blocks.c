/* Augmenting paths (Duff 1981), then strong components (Tarjan 1972), on explicit stacks. */
#include "linalg/blocks.h"

typedef struct search {
    const dk_pattern_t *pattern;
    size_t *row_of;    /* by column: its partner, or DK_NONE */
    size_t *column_of; /* the rest are by row */
    size_t *next;      /* the entry to follow next */
    size_t *mark; /* in matching, the latest start to reach it; then its number in the search */
    size_t *low;  /* the lowest number that it reaches; DK_NONE once it is in a block */
    size_t *path, *waiting;
    size_t numbered, waiting_count, placed;
} search_t;

static size_t free_column(const search_t *s, size_t row)
{
    for (size_t e = s->pattern->starts[row]; e < s->pattern->starts[row + 1]; e++) {
        if (s->row_of[s->pattern->columns[e]] == DK_NONE) {
            return s->pattern->columns[e];
        }
    }
    return DK_NONE;
}

/* The last row of the path takes `column`, and each other row that of the row after it. */
static void shift_partners(search_t *s, size_t depth, size_t column)
{
    while (depth-- > 0) {
        const size_t row = s->path[depth];
        const size_t given_up = s->column_of[row];
        s->column_of[row] = column;
        s->row_of[column] = row;
        column = given_up;
    }
}

static bool augment(search_t *s, size_t start)
{
    const dk_pattern_t *pattern = s->pattern;
    size_t depth = 0;
    size_t entering = start;
    do {
        if (entering != DK_NONE) {
            s->path[depth++] = entering;
            s->mark[entering] = start;
            s->next[entering] = pattern->starts[entering];
            const size_t column = free_column(s, entering);
            if (column != DK_NONE) {
                shift_partners(s, depth, column);
                return true;
            }
            entering = DK_NONE;
        }
        const size_t row = s->path[depth - 1];
        if (s->next[row] == pattern->starts[row + 1]) {
            depth--;
        } else {
            const size_t holder = s->row_of[pattern->columns[s->next[row]++]];
            entering = s->mark[holder] == start ? DK_NONE : holder;
        }
    } while (depth > 0);
    return false;
}

static void enter(search_t *s, size_t row, size_t *depth)
{
    s->path[(*depth)++] = row;
    s->waiting[s->waiting_count++] = row;
    s->mark[row] = s->low[row] = s->numbered++;
    s->next[row] = s->pattern->starts[row];
}

static void close_block(search_t *s, size_t root, dk_blocks_t *out)
{
    size_t row = DK_NONE;
    while (row != root) {
        row = s->waiting[--s->waiting_count];
        s->low[row] = DK_NONE;
        out->rows[s->placed++] = row;
    }
    out->starts[++out->count] = s->placed;
}

static void place_reachable(search_t *s, size_t start, dk_blocks_t *out)
{
    size_t depth = 0;
    enter(s, start, &depth);
    while (depth > 0) {
        const size_t row = s->path[depth - 1];
        if (s->next[row] == s->pattern->starts[row + 1]) {
            depth--;
            if (s->low[row] == s->mark[row]) {
                close_block(s, row, out);
            }
            continue;
        }
        const size_t needed = s->row_of[s->pattern->columns[s->next[row]]];
        if (s->mark[needed] == DK_NONE) {
            enter(s, needed, &depth); /* this entry is met again on the way back */
            continue;
        }
        s->low[row] = s->low[needed] < s->low[row] ? s->low[needed] : s->low[row];
        s->next[row]++;
    }
}

static void order(search_t *s, dk_blocks_t *out)
{
    const size_t n = s->pattern->size;
    for (size_t i = 0; i < n; i++) {
        s->row_of[i] = s->column_of[i] = s->mark[i] = DK_NONE;
    }
    for (size_t row = 0; row < n; row++) {
        out->matched += augment(s, row);
    }
    for (size_t row = 0, column = 0; row < n; row++) {
        s->mark[row] = DK_NONE;
        if (s->column_of[row] == DK_NONE) {
            while (s->row_of[column] != DK_NONE) {
                column++;
            }
            s->row_of[column] = row;
        }
    }
    for (size_t row = 0; row < n; row++) {
        if (s->mark[row] == DK_NONE) {
            place_reachable(s, row, out);
        }
    }
    for (size_t column = 0; column < n; column++) {
        s->column_of[s->row_of[column]] = column;
    }
    for (size_t p = 0; p < n; p++) {
        out->columns[p] = s->column_of[out->rows[p]];
    }
}

bool dk_find_blocks(dk_blocks_t *out, dk_pool_t *pool, const dk_pattern_t *pattern)
{
    const size_t n = pattern->size;
    *out = (dk_blocks_t){.starts = DK_NEW(pool, size_t, n + 1)};
    out->rows = DK_NEW(pool, size_t, n);
    out->columns = DK_NEW(pool, size_t, n);

    dk_pool_t scratch = {0};
    search_t s = {.pattern = pattern};
    size_t **const arrays[] = {&s.row_of, &s.column_of, &s.next,   &s.mark,
                               &s.low,    &s.path,      &s.waiting};
    for (size_t i = 0; i < DK_COUNT(arrays); i++) {
        *arrays[i] = DK_NEW(&scratch, size_t, n);
    }
    pool->failed = pool->failed || scratch.failed;
    if (!pool->failed) {
        order(&s, out);
    }
    dk_pool_free(&scratch);
    return !pool->failed;
}
