#include "safety/calls.h"

#include <math.h>
#include <string.h>

#include "base/memory.h"
#include "safety/digest.h"

typedef struct handles {
    dsge_data_t *data;
    dsge_filter_t *filter;
    dsge_log_t *log;
    dsge_matrices_t *matrices;
    dsge_model_t *model;
    dsge_objective_t *objective;
    dsge_options_t *options;
    dsge_result_t *result;
    dsge_solution_t *solution;
} handles_t;

typedef struct call {
    const world_t *world;
    dsge_log_t *log;
    size_t spoil, ways_offered;
    outcome_t outcome;
    handles_t made, own;
    void *out;                 /* the member of `made` that the function was given */
    dsge_status_t preparation; /* of the handles in `own` */
    bool may_leave_a_result;   /* when it fails */
    double value, values[WORLD_PERIODS];
} call_t;

/* Which of an argument's `ways` of being spoiled is due, from 1; or 0. */
static size_t way(call_t *c, size_t ways, const char *argument, demand_t demand)
{
    const size_t before = c->ways_offered;
    c->ways_offered += ways;
    if (c->spoil <= before || c->spoil > c->ways_offered) {
        return 0;
    }
    c->outcome.spoiled = argument;
    c->outcome.demand = demand;
    return c->spoil - before;
}

/* The handle is left dangling, as in a caller who relies on the function to set it. */
static void *out_argument(call_t *c, void *member)
{
    if (way(c, 1, "out", AN_ARGUMENT_ERROR)) {
        return NULL;
    }
    memcpy(member, &(void *){c}, sizeof(void *));
    return c->out = member;
}

static const char *text_argument(call_t *c, const char *text, demand_t demand)
{
    static const char *const hostile[] = {"", "%s%n", "\xFF\xC3", "stderr(", "1e308", "/"};
    const size_t chosen = way(c, DK_COUNT(hostile), text, demand);
    return chosen ? hostile[chosen - 1] : text;
}

static size_t size_argument(call_t *c, const char *argument, size_t size, size_t ways)
{
    const size_t sizes[] = {size, SIZE_MAX, SIZE_MAX / sizeof(double) + 1 + size, size - 1,
                            size + 1};
    return sizes[way(c, ways, argument, A_FAILURE)];
}

static double number_argument(call_t *c, const char *argument, double number)
{
    const double numbers[] = {number, NAN, INFINITY, -INFINITY, 1e308, -1e308, 5e-324, 0};
    return numbers[way(c, DK_COUNT(numbers) - 1, argument, ANY_STATUS)];
}

static void prepared(call_t *c, dsge_status_t status)
{
    c->preparation = c->preparation == DSGE_OK ? status : c->preparation;
}

/* Copies for the functions that change their handle. */
#define OWN_COPY(kind)                                                        \
    static dsge_##kind##_t *own_##kind(call_t *c)                             \
    {                                                                         \
        prepared(c, dsge_##kind##_clone(&c->own.kind, c->world->kind, NULL)); \
        return c->own.kind;                                                   \
    }
OWN_COPY(filter)
OWN_COPY(model)
OWN_COPY(objective)
OWN_COPY(options)
OWN_COPY(solution)

static dsge_matrices_t *own_matrices(call_t *c)
{
    prepared(c, autoregression_matrices(&c->own.matrices, NULL));
    return c->own.matrices;
}

static dsge_result_t *own_result(call_t *c)
{
    prepared(c, dsge_result_create(&c->own.result, NULL));
    prepared(c, dsge_result_add_result(c->own.result, "group", c->world->fit, NULL));
    prepared(c, dsge_result_add_array(c->own.result, "pair", &(size_t){2}, 1, c->values, 2, NULL));
    return c->own.result;
}

/* With a warning in it. */
static dsge_log_t *own_log(call_t *c)
{
    prepared(c, dsge_log_create(&c->own.log));
    prepared(c,
             dsge_model_set_prior(own_model(c), "rho", "beta_pdf", 0.9, 0.2, NAN, NAN, c->own.log));
    const char *warning = dsge_log_warning(c->own.log, 0);
    prepared(c, warning != NULL && strstr(warning, "rho") != NULL ? DSGE_OK : DSGE_ERROR_MEMORY);
    return c->own.log;
}

/* Never NULL, which would ask for the long runs of the defaults. */
static const dsge_options_t *options_with(call_t *c, const char *name, const char *value)
{
    prepared(c, dsge_options_set_text(own_options(c), name, value, NULL));
    return c->own.options != NULL ? c->own.options : c->world->options;
}

static void give_answer(call_t *c, bool is_something)
{
    c->outcome.status = is_something ? DSGE_OK : DSGE_ERROR_ARGUMENT;
}

static void give_text(call_t *c, const char *text)
{
    digest_text(&c->outcome.digest, text);
    give_answer(c, text != NULL);
}

/* The arguments of calls.def. */
#define OUT(kind) out_argument(c, &c->made.kind)
#define PARTIAL_OUT (c->may_leave_a_result = true, OUT(result))
#define NEED(pointer) (way(c, 1, #pointer, AN_ARGUMENT_ERROR) ? NULL : (pointer))
#define MAYBE(pointer) (way(c, 1, #pointer, ANY_STATUS) ? NULL : (pointer))
#define THE(member) NEED(c->world->member)
#define OWN(kind) NEED(own_##kind(c))
#define OPTIONS MAYBE(c->world->options)
#define WITH(name, value) options_with(c, name, value)
#define NAME(text) NEED(text_argument(c, text, A_FAILURE))
#define TEXT(text) NEED(text_argument(c, text, ANY_STATUS))
#define ANY_TEXT(text) MAYBE(text_argument(c, text, ANY_STATUS))
#define TEXTS(...) NEED(((const char *[]){__VA_ARGS__}))
#define INDEX(index) size_argument(c, "the index " #index, index, 2)
#define LENGTH(length) size_argument(c, "the length " #length, length, 4)
#define CHOICE(value) \
    (way(c, 1, #value, A_FAILURE) ? 1000 : way(c, 1, #value, A_FAILURE) ? -1 : (value))
#define NUMBER(number) number_argument(c, #number, number)
#define NUMBERS(...) NEED(((double[]){__VA_ARGS__}))
#define PARTS(part) NEED(((const dsge_result_t *[]){THE(part)}))
#define TABLES(table) NEED(((const dsge_data_t *[]){THE(table)}))
#define VALUE NEED(&c->value)
#define BUFFER(length) NEED(c->values), LENGTH(length)
#define POINT NUMBERS(NUMBER(0.5), NUMBER(0.25)), LENGTH(2)
#define BYTES(text) NEED(text), sizeof(text) - 1

#define JOIN(a, b) a##b
#define FUNCTION_AT(line) JOIN(call_at_, line)
#define CALL(function, ...) \
    ROW(function, c->outcome.has_log = true; c->outcome.status = function(__VA_ARGS__, c->log))
#define GET(function, ...) ROW(function, give_answer(c, function(__VA_ARGS__) != 0))
#define GET_TEXT(function, ...) ROW(function, give_text(c, function(__VA_ARGS__)))
#define FREE(function) ROW(function, (void)c; function(NULL))

#define ROW(function, statements)                 \
    static void FUNCTION_AT(__LINE__)(call_t * c) \
    {                                             \
        statements;                               \
    }
#include "safety/calls.def"
#undef ROW

static const struct {
    const char *name;
    void (*make)(call_t *c);
} rows[] = {
#define ROW(function, statements) {#function, FUNCTION_AT(__LINE__)},
#include "safety/calls.def"
};
_Static_assert(DK_COUNT(rows) <= MOST_CALLS, "a tour holds every call");

size_t call_count(void)
{
    return DK_COUNT(rows);
}

const char *call_name(size_t call)
{
    return rows[call].name;
}

static void release(const handles_t *handles)
{
    dsge_data_free(handles->data);
    dsge_filter_free(handles->filter);
    dsge_log_free(handles->log);
    dsge_matrices_free(handles->matrices);
    dsge_model_free(handles->model);
    dsge_objective_free(handles->objective);
    dsge_options_free(handles->options);
    dsge_result_free(handles->result);
    dsge_solution_free(handles->solution);
}

outcome_t make_call(size_t call, const world_t *world, size_t spoil, dsge_log_t *log)
{
    call_t c = {.world = world, .log = log, .spoil = spoil};
    outcome_t *outcome = &c.outcome;
    dsge_log_clear(log);
    rows[call].make(&c);
    const bool left_a_result = c.may_leave_a_result && (void *)c.made.result != &c;
    if (outcome->status != DSGE_OK && c.out != NULL && !left_a_result) {
        outcome->left_out_unset = memcmp(c.out, &(void *){NULL}, sizeof(void *)) != 0;
        c.made = (handles_t){0};
    }
    if (c.preparation != DSGE_OK) {
        outcome->status = c.preparation;
        outcome->has_log = false;
    }
    outcome->result = c.made.result;
    c.made.result = NULL;
    release(&c.made);
    release(&c.own);
    digest_bytes(&outcome->digest, &outcome->status, sizeof outcome->status);
    digest_bytes(&outcome->digest, &c.value, sizeof c.value);
    digest_bytes(&outcome->digest, c.values, sizeof c.values);
    digest_log(&outcome->digest, log);
    digest_result(&outcome->digest, outcome->result);
    return *outcome;
}

void take_tour(tour_t *tour, const world_t *world)
{
    dsge_log_t *log = NULL;
    const dsge_status_t status = dsge_log_create(&log);
    for (size_t call = 0; call < call_count(); call++) {
        const outcome_t outcome = make_call(call, world, 0, log);
        tour->statuses[call] = status == DSGE_OK ? outcome.status : status;
        tour->digests[call] = outcome.digest;
        dsge_result_free(outcome.result);
    }
    dsge_log_free(log);
}

void take_tour_alone(tour_t *tour, const dsge_options_t *options)
{
    world_t world = {0};
    (void)world_create(&world, options, NULL);
    take_tour(tour, &world);
    world_free(&world);
}

void assert_same_tour(const tour_t *got, const tour_t *wanted)
{
    for (size_t call = 0; call < call_count(); call++) {
        if (got->statuses[call] != DSGE_OK || got->digests[call] != wanted->digests[call]) {
            fail_msg("call %zu, of %s, gave %s", call, call_name(call),
                     got->statuses[call] == DSGE_OK ? "another answer"
                                                    : dsge_status_name(got->statuses[call]));
        }
    }
}
