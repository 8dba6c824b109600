/* A definition made ready to evaluate. Everything is in the definition's pool. */
#ifndef DK_MODEL_COMPILED_H
#define DK_MODEL_COMPILED_H

#include "linalg/blocks.h"
#include "model/definition.h"
#include "model/entry.h"
#include "model/tape.h"

enum {
    DK_MAX_VARIABLES = 10000, /* with the auxiliary ones */
    DK_MAX_COEFFICIENTS = 1 << 21
};

/* The two sides of an equation that the steady state must satisfy. */
typedef struct dk_balance {
    dk_slot_t left, right;
    const char *label;
} dk_balance_t;

/* The linear system at a given steady state. */
typedef struct dk_dynamic {
    dk_tape_t tape;
    size_t variables; /* with the auxiliary ones */
    const char **variable_names, **equation_labels;
    dk_slot_t *levels; /* by variable */
    bool *is_loggable; /* by variable: it is a declared one, at some date */
    dk_slot_t *slopes; /* of the observation trends, by declared variable */
    size_t *states;
    size_t state_count;

    dk_entry_t *entries;
    dk_slot_t *coefficients; /* by entry */
    bool *varies;            /* by entry: it depends on the steady state */
    size_t entry_count;

    /* The static equations in the file's order. Then what must hold besides: the equations marked
     * `dynamic`, and from `first_trend_balance` on, equations at another level of the trends. */
    dk_balance_t *balances;
    size_t balance_count, first_trend_balance;
    size_t balances_end; /* of their instructions */
} dk_dynamic_t;

/* The derivative of one side of a static equation in a variable at one of its dates. Summing
 * these only when they are numbers shows where they cancel, as they do at a unit root. */
typedef struct dk_static_term {
    uint32_t position;
    dk_slot_t slope;
    bool is_of_right; /* the slope is minus that of the right side */
} dk_static_term_t;

/* Equations to be solved together: `size` positions from `first`. The instructions from `begin`
 * give their residuals, and those from `residuals_end` their derivatives in their own variables. */
typedef struct dk_static_block {
    size_t first, size;
    size_t begin, residuals_end, end;
    bool is_linear;
} dk_static_block_t;

/* The static equations in block-triangular order. A position is an equation and a variable. */
typedef struct dk_static {
    dk_tape_t tape;
    dk_static_block_t *blocks;
    size_t block_count;
    dk_static_block_t whole;
    dk_balance_t *balances; /* by position */
    size_t *variables;      /* by position */
    size_t *block_firsts;   /* by position: where its block begins */
    size_t *term_starts;    /* by position, and one more */
    dk_static_term_t *terms;
} dk_static_t;

/* steady_state_model, as a function of the parameters and the starting guess. */
typedef struct dk_closed_form {
    dk_tape_t tape;
    dk_slot_t *outputs;     /* by input: its value afterwards */
    dk_slot_t *assignments; /* the value of each */
} dk_closed_form_t;

/* The formulas in order. Each reads the results of earlier ones from the inputs. */
typedef struct dk_formula_tape {
    dk_tape_t tape;
    dk_slot_t *results;   /* by formula */
    size_t *starts;       /* of their instructions, and one more */
    size_t *of_parameter; /* its formula, or DK_NONE */
    bool *feeds;          /* by parameter: something that the model needs was computed from it */
} dk_formula_tape_t;

typedef struct dk_compiled {
    dk_inputs_t inputs;
    dk_dynamic_t dynamic;
    dk_static_t *static_system;    /* NULL if there is a closed form */
    dk_closed_form_t *closed_form; /* NULL if there is none */
    dk_formula_tape_t formulas;

    /* By slot of the inputs. */
    bool *in_equations;
    bool *needed; /* the equations need its value, directly or through the closed form */

    const char *
        *first_uses; /* by parameter: an equation's label or an assignment's place, or NULL */
} dk_compiled_t;

#endif
