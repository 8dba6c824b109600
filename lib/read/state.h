/* What the files of the reader share. */
#ifndef DK_READ_STATE_H
#define DK_READ_STATE_H

#include "language/quota.h"
#include "language/syntax.h"
#include "model/model.h"
#include "read/reader.h"

enum {
    DK_MAX_PAIRS = 20000,    /* of correlated shocks */
    DK_MAX_ESTIMATED = 5000, /* also of observables */
    DK_MAX_READ_WARNINGS = 10000,
    DK_MAX_DATE = 1000,
    DK_MAX_READ_NODES = 1 << 20,
    DK_MAX_STEADY_WORK = 1 << 25 /* bytes read again for steady states between two commands */
};

/* A name in the file. A standard deviation is entered as "e," and a pair as "e,u". */
typedef struct dk_symbol {
    dk_symbol_kind_t kind;
    size_t index; /* among those of its kind */
    dk_span_t declared, long_name;
    const dk_statement_t *declaration;
    bool is_settable;
    dk_parameter_t target;
    size_t spreads[2]; /* of a pair: the symbols of its standard deviations */
    bool is_external;  /* external_function names it */
    bool is_set_by_steady_model, is_used;

    /* While a definition is built: as a `#` local, and as a name of steady_state_model. */
    bool is_local, is_temporary;
    dk_node_t local, temporary;
} dk_symbol_t;

/* Why a value is not known. An empty span means that it is. */
typedef struct dk_doubt {
    dk_span_t span;
    bool is_unset; /* the span is a parameter with no value yet; otherwise it takes MATLAB */
} dk_doubt_t;

/* Outside the model the node is in the reader's `history`, where parameters are versions. */
typedef struct dk_value {
    double number;
    dk_node_t node;
    dk_doubt_t doubt;
} dk_value_t;

/* One value that a parameter has had. */
typedef struct dk_version {
    size_t symbol;
    double number;
} dk_version_t;

/* What a symbol holds at some point in the file. */
typedef struct dk_cell {
    dk_value_t value;
    dk_value_t workspace; /* what MATLAB holds under this name, which is a separate thing */
    bool is_given, is_in_workspace;
    uint32_t at, workspace_at; /* of the statements that gave them */
    uint32_t version;          /* of a parameter: its index plus one */
    uint32_t entry;            /* its index among the estimated, plus one */
    uint32_t epoch;            /* of a shock's moment: `shocks(overwrite)` voids earlier ones */
    bool is_covariance;
    double implied_covariance; /* of a correlation, at the end of its block */
    dk_range_t observation_trend;
} dk_cell_t;

typedef struct dk_entry {
    dk_estimated_t estimated; /* its initial value is NaN unless the file gives one */
    size_t symbol, at;
} dk_entry_t;

typedef enum dk_flow {
    DK_FLOW_TAKEN,
    DK_FLOW_WAITING,  /* for a branch whose condition holds */
    DK_FLOW_FINISHED, /* nothing more in the block runs */
    DK_FLOW_REPEATED, /* a loop, whose body is carried out once */
    DK_FLOW_UNSURE
} dk_flow_t;

/* An open MATLAB block. The spans are of the outermost loop and unsure branch around it. */
typedef struct dk_frame {
    dk_flow_t flow;
    dk_span_t loop, unsure;
} dk_frame_t;

/* All that carrying out statements changes. */
typedef struct dk_state {
    size_t next; /* statement */
    dk_cell_t *cells;
    size_t cell_capacity;
    size_t version_count;
    uint32_t epoch;

    dk_entry_t *entries;
    size_t entry_count, entry_capacity;
    bool starts_from_calibration;
    const dk_statement_t *varobs, *first_estimation, *last_estimation;
    const dk_statement_t *earlier_loglinear; /* another command, whose option stays in force */

    /* Commands since the steady state was last worked out. */
    bool steady_pending, steady_parameters_pending;
    bool nocheck;

    dk_frame_t frames[DK_MAX_NESTING + 1]; /* the first is the file itself */
    size_t depth;
    bool passed_opaque, warned_of_setter;
} dk_state_t;

struct dk_reader {
    const dsge_options_t *options;
    dsge_log_t *log; /* of the current call */
    dk_source_t source;
    dk_syntax_t syntax;

    dk_names_t names;
    dk_symbol_t *symbols;
    size_t symbol_capacity, pair_count;
    size_t counts[DK_SYMBOL_KINDS];
    size_t *shocks;        /* their symbols */
    size_t estimation_end; /* one past the last statement that sets up estimation */
    bool steady_model_sets_parameters;
    dk_span_t outside_steady_function; /* steady_state_model calls it, and so is passed over */

    dk_state_t state;
    dk_graph_t history;
    dk_version_t *versions;
    size_t version_capacity;
    dk_value_t *stack;
    size_t stack_capacity;
    size_t steady_work, shift_work, warnings;

    dk_command_t command;
    dk_pool_t command_pool;
};

/* Runs `entry` over the range of one of the syntax tree's arrays. */
/* NOLINTBEGIN(bugprone-macro-parentheses): `entry` is a name to declare. */
#define DK_EACH(type, entry, array, range)                                        \
    for (const type *entry = (range).count == 0 ? NULL : (array) + (range).first; \
         entry != NULL && entry < (array) + (range).first + (range).count; entry++)
/* NOLINTEND(bugprone-macro-parentheses) */
#define DK_EACH_ITEM(item, reader, statement) \
    DK_EACH (dk_item_t, item, (reader)->syntax.items, (statement)->items)
#define DK_EACH_TERM(term, reader, expression) \
    DK_EACH (dk_term_t, term, (reader)->syntax.terms, expression)
#define DK_EACH_SETTING(setting, reader, range) \
    DK_EACH (dk_setting_t, setting, (reader)->syntax.settings, range)
#define DK_EACH_STATEMENT(statement, reader)                         \
    DK_EACH (dk_statement_t, statement, (reader)->syntax.statements, \
             ((dk_range_t){0, (uint32_t)(reader)->syntax.statement_count}))

#define DK_TEXT(reader, span) DK_SPAN_TEXT((reader)->source.text, span)
#define DK_PLACE(reader, at) (dk_source_place(&(reader)->source, (at)).text)
#define DK_LOCATE(reader, at, status) \
    (dk_source_locate(&(reader)->source, (at), (reader)->log), (status))
#define DK_FAIL_AT(reader, at, status, ...) \
    (dk_log_error((reader)->log, __VA_ARGS__), DK_LOCATE(reader, at, status))

/* A file can draw millions of warnings, of which a log keeps few, so the rest are not composed. */
#define DK_WARN_AT(reader, at, format, ...)                                         \
    ((reader)->log != NULL && (reader)->warnings++ < DK_MAX_READ_WARNINGS           \
         ? dk_warn((reader)->log, "%s: " format, DK_PLACE(reader, at), __VA_ARGS__) \
         : (void)0)

/* An item's expression, which is empty past the last one. */
static inline dk_range_t dk_field(const dk_reader_t *reader, const dk_item_t *item, size_t index)
{
    return index < item->fields.count ? reader->syntax.fields[item->fields.first + index]
                                      : (dk_range_t){0};
}

static inline bool dk_word_is(const dk_reader_t *reader, dk_span_t span, const char *word)
{
    return dk_span_is_any_case(reader->source.text, span, word);
}

static inline bool dk_is_doubted(dk_value_t value)
{
    return value.doubt.span.length > 0;
}

static inline bool dk_is_skipping(const dk_state_t *state)
{
    const dk_flow_t flow = state->frames[state->depth].flow;
    return flow == DK_FLOW_WAITING || flow == DK_FLOW_FINISHED;
}

static inline bool dk_is_computing(const dk_statement_t *statement)
{
    return statement->kind == DK_STATEMENT_COMPUTING || statement->kind == DK_STATEMENT_ESTIMATION;
}

/* symbols.c */
#define DK_SYMBOLS(kind) (1U << (kind))
dsge_status_t dk_declare_all(dk_reader_t *reader);
size_t dk_symbol_find(const dk_reader_t *reader, dk_span_t name);
dsge_status_t dk_symbol_enter(dk_reader_t *reader, dk_span_t name, size_t *symbol);
dsge_status_t dk_symbol_require(dk_reader_t *reader, dk_span_t name, unsigned kinds,
                                const char *wanted, size_t *symbol);
dsge_status_t dk_fail_unknown(dk_reader_t *reader, dk_span_t name);
const char *dk_symbol_kind_name(dk_symbol_kind_t kind);

/* The standard deviation of the symbol `first`, or with a `second` their pair. */
dsge_status_t dk_symbol_of_moment(dk_reader_t *reader, size_t first, size_t second, size_t at,
                                  size_t *symbol);

/* The same from names, of which `second` may be empty. */
dsge_status_t dk_symbol_of_moment_named(dk_reader_t *reader, dk_span_t first, dk_span_t second,
                                        size_t *symbol);
bool dk_is_outside_function(const dk_reader_t *reader, dk_span_t name);
bool dk_has_option(const dk_reader_t *reader, dk_range_t settings, const char *name);

/* evaluate.c */
typedef enum dk_scope {
    DK_SCOPE_MODEL,
    DK_SCOPE_STEADY_MODEL,
    DK_SCOPE_PARAMETERS, /* a function of the parameters alone */
    DK_SCOPE_CALIBRATION,
    DK_SCOPE_MATLAB
} dk_scope_t;

dsge_status_t dk_translate(dk_reader_t *reader, dk_range_t expression, dk_scope_t scope,
                           dk_graph_t *graph, dk_node_t *node);
dsge_status_t dk_calculate(dk_reader_t *reader, dk_range_t expression, dk_scope_t scope,
                           dk_value_t *value);
dsge_status_t dk_check_graph(dk_reader_t *reader, const dk_graph_t *graph, size_t at);

/* cells.c */
dk_value_t dk_constant(dk_reader_t *reader, double number);
dsge_status_t dk_read_parameter(dk_reader_t *reader, size_t symbol, dk_span_t name,
                                dk_value_t *value);
dsge_status_t dk_give(dk_reader_t *reader, size_t symbol, dk_value_t value, size_t at);
bool dk_is_given(const dk_reader_t *reader, const dk_state_t *state, size_t symbol);

/* The start of a span, in quotes. */
typedef struct dk_quote {
    char text[64];
} dk_quote_t;
dk_quote_t dk_quote(const dk_reader_t *reader, dk_span_t span);

/* "place: why", for a message that goes on with the consequence. */
typedef struct dk_reason {
    char text[sizeof(dk_place_t) + 160];
} dk_reason_t;
dk_reason_t dk_doubt_reason(const dk_reader_t *reader, dk_doubt_t doubt);

/* calibration.c, shocks.c, matlab.c and estimation.c each carry out their statements. */
dsge_status_t dk_assign_parameter(dk_reader_t *reader, const dk_statement_t *statement);
dsge_status_t dk_read_levels(dk_reader_t *reader, const dk_statement_t *statement);
dsge_status_t dk_read_homotopy(dk_reader_t *reader, const dk_statement_t *statement);
dsge_status_t dk_read_shocks(dk_reader_t *reader, const dk_statement_t *statement);
dsge_status_t dk_read_covariance_triangle(dk_reader_t *reader, const dk_statement_t *statement);
dsge_status_t dk_follow_matlab_block(dk_reader_t *reader, const dk_statement_t *statement);
dsge_status_t dk_read_matlab(dk_reader_t *reader, const dk_statement_t *statement);
dsge_status_t dk_read_estimation_setup(dk_reader_t *reader, const dk_statement_t *statement);

/* `kind` says whether the value is a standard deviation, a (co)variance or a correlation. */
dsge_status_t dk_give_moment(dk_reader_t *reader, size_t symbol, dk_item_kind_t kind,
                             dk_value_t value, size_t at);

/* The covariance that a pair's correlation implies as things stand. */
double dk_implied_covariance(const dk_reader_t *reader, size_t pair);

/* settle.c: these work out the steady state that an earlier command left behind. */
dsge_status_t dk_settle_if_read(dk_reader_t *reader, dk_range_t expression);
dsge_status_t dk_settle_before_change(dk_reader_t *reader);
dsge_status_t dk_check_work(dk_reader_t *reader, size_t at);

/* command.c: fills in `reader->command`. */
dsge_status_t dk_describe_command(dk_reader_t *reader, const dk_statement_t *statement);
const char *dk_lower_case(const dk_reader_t *reader, dk_pool_t *pool, dk_span_t word);

/* Building a model from the state, with estimation as `setup` has it, or with none. */
dsge_status_t dk_snapshot(dk_reader_t *reader, const dk_state_t *setup, dsge_model_t **out);
void dk_survey_steady_model(dk_reader_t *reader);
dsge_status_t dk_define_model(dk_reader_t *reader, dk_definition_t *definition);
dsge_status_t dk_define_estimation(dk_reader_t *reader, const dk_state_t *setup,
                                   dk_definition_t *definition);
dsge_status_t dk_inherit_loglinear(dk_reader_t *reader, const dk_state_t *setup,
                                   dsge_options_t *options);
dsge_status_t dk_define_file_options(dk_reader_t *reader, const dk_statement_t *estimation,
                                     dsge_options_t *options);
dsge_status_t dk_set_up_estimation(dk_reader_t *reader, const dk_state_t *setup,
                                   dsge_model_t *model);

#endif
