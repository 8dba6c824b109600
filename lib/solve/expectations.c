/* This is a vertex cover of the graph whose edges are the leads. */
#include "solve/expectations.h"

#include <string.h>

enum {
    EQUATION,
    VARIABLE,
    SIDES
};

/* The arrays are by side, and then by position in the block. */
typedef struct cover {
    const dk_plan_t *plan;
    dk_block_t *block;
    size_t first_term, end_term;
    size_t *degree[SIDES];      /* leads that no expectation covers */
    size_t *expectation[SIDES]; /* DK_NONE unless it is chosen */
} cover_t;

static bool is_own_lead(const cover_t *c, size_t t, size_t ends[SIDES])
{
    const dk_term_t *term = &c->plan->terms[t];
    ends[EQUATION] = term->row - c->block->first;
    ends[VARIABLE] = term->position - c->block->first;
    return term->timing == DK_LEAD && ends[VARIABLE] < c->block->size;
}

static bool is_uncovered(const cover_t *c, size_t t, size_t ends[SIDES])
{
    return is_own_lead(c, t, ends) && c->expectation[EQUATION][ends[EQUATION]] == DK_NONE &&
           c->expectation[VARIABLE][ends[VARIABLE]] == DK_NONE;
}

/* Returns the side with fewer members that have such a lead. */
static int count_degrees(cover_t *c)
{
    size_t members[SIDES] = {0};
    size_t ends[SIDES];
    memset(c->degree[EQUATION], 0, c->block->size * sizeof(size_t));
    memset(c->degree[VARIABLE], 0, c->block->size * sizeof(size_t));
    for (size_t t = c->first_term; t < c->end_term; t++) {
        for (int side = 0; side < SIDES && is_uncovered(c, t, ends); side++) {
            members[side] += c->degree[side][ends[side]]++ == 0;
        }
    }
    return members[EQUATION] < members[VARIABLE] ? EQUATION : VARIABLE;
}

/* Where one end of a lead has no other, choosing the other end loses nothing. When there is no such
 * lead left, the smaller side covers the rest. */
static void choose(cover_t *c)
{
    size_t ends[SIDES];
    int smaller = VARIABLE;
    for (bool chose = true; chose;) {
        smaller = count_degrees(c);
        chose = false;
        for (size_t t = c->first_term; t < c->end_term; t++) {
            for (int side = 0; side < SIDES && is_uncovered(c, t, ends); side++) {
                if (c->degree[side][ends[side]] == 1) {
                    c->expectation[1 - side][ends[1 - side]] = 0;
                    chose = true;
                }
            }
        }
    }
    for (size_t i = 0; i < c->block->size; i++) {
        if (c->degree[smaller][i] > 0) {
            c->expectation[smaller][i] = 0;
        }
    }
}

static void add_link(dk_links_t *links, size_t member, size_t expectation, size_t term)
{
    links->at[links->count++] = (dk_link_t){member, expectation, term};
}

/* In the order of positions, so that elimination does not mix blocks that were joined. */
static void write_links(cover_t *c)
{
    dk_block_t *block = c->block;
    dk_links_t *const links[SIDES] = {&block->uses, &block->parts};
    const size_t one = c->plan->row_starts[c->plan->whole.size];
    for (size_t i = 0; i < block->size; i++) {
        for (int side = 0; side < SIDES; side++) {
            if (c->expectation[side][i] != DK_NONE) {
                c->expectation[side][i] = block->expectations++;
                add_link(links[side], i, c->expectation[side][i], one);
            }
        }
    }
    size_t ends[SIDES];
    for (size_t t = c->first_term; t < c->end_term; t++) {
        if (is_own_lead(c, t, ends)) {
            const int side =
                c->expectation[VARIABLE][ends[VARIABLE]] == DK_NONE ? EQUATION : VARIABLE;
            add_link(links[1 - side], ends[1 - side], c->expectation[side][ends[side]], t);
        }
    }
}

void dk_find_expectations(dk_block_t *block, const dk_plan_t *plan, dk_pool_t *pool,
                          size_t *scratch)
{
    const size_t n = block->size;
    for (size_t i = 0; i < SIDES * n; i++) {
        scratch[i] = DK_NONE;
    }
    cover_t c = {plan,
                 block,
                 plan->row_starts[block->first],
                 plan->row_starts[block->first + n],
                 {scratch + 2 * n, scratch + 3 * n},
                 {scratch, scratch + n}};
    size_t leads = 0;
    size_t ends[SIDES];
    for (size_t t = c.first_term; t < c.end_term; t++) {
        leads += is_own_lead(&c, t, ends);
    }
    block->uses.at = DK_NEW(pool, dk_link_t, leads + n);
    block->parts.at = DK_NEW(pool, dk_link_t, leads + n);
    if (!pool->failed) {
        choose(&c);
        write_links(&c);
    }
}
