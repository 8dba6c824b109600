/* The words that begin a statement. */
#ifndef DK_LANGUAGE_KEYWORD_H
#define DK_LANGUAGE_KEYWORD_H

#include "language/scanner.h"

typedef enum dk_symbol_kind {
    DK_SYMBOL_UNDECLARED,
    DK_SYMBOL_VARIABLE,
    DK_SYMBOL_SHOCK,
    DK_SYMBOL_DETERMINISTIC,
    DK_SYMBOL_PARAMETER,
    DK_SYMBOL_TREND,
    DK_SYMBOL_KINDS
} dk_symbol_kind_t;

typedef enum dk_statement_kind {
    /* These describe the model wherever they stand. */
    DK_STATEMENT_DECLARATION,
    DK_STATEMENT_CHANGE_TYPE,
    DK_STATEMENT_EXTERNAL_FUNCTION,
    DK_STATEMENT_PREDETERMINED,
    DK_STATEMENT_MODEL,
    DK_STATEMENT_STEADY_STATE_MODEL,
    DK_STATEMENT_OTHER_MODEL, /* turns it into a kind of model that we do not have */

    /* These set up estimation. */
    DK_STATEMENT_VAROBS,
    DK_STATEMENT_OBSERVATION_TRENDS,
    DK_STATEMENT_ESTIMATED_PARAMS,
    DK_STATEMENT_ESTIMATED_INIT,
    DK_STATEMENT_ESTIMATED_BOUNDS,
    DK_STATEMENT_ESTIMATION,

    DK_STATEMENT_ASSIGNMENT,
    DK_STATEMENT_INITVAL,
    DK_STATEMENT_HOMOTOPY,
    DK_STATEMENT_SIGMA_E,

    /* These are commands, or hold data for them. */
    DK_STATEMENT_SHOCKS,
    DK_STATEMENT_HISTVAL,
    DK_STATEMENT_PATHS,
    DK_STATEMENT_SHOCK_GROUPS,
    DK_STATEMENT_COMPUTING,
    DK_STATEMENT_COMMAND, /* one that leaves the model open to change, such as `steady` */

    DK_STATEMENT_REFUSED,
    DK_STATEMENT_UNHEEDED, /* passed over with a warning */
    DK_STATEMENT_IGNORED,

    DK_MATLAB_ASSIGNMENT, /* gives its items the expression, or an unknown value if it has none */
    DK_MATLAB_SET_PARAMETER,
    DK_MATLAB_SET_STDERR,
    DK_MATLAB_OPAQUE, /* may change anything */
    DK_MATLAB_IF,     /* with no expression also `switch` and `try`, whose course is not known */
    DK_MATLAB_ELSEIF,
    DK_MATLAB_ELSE,
    DK_MATLAB_LOOP,
    DK_MATLAB_END
} dk_statement_kind_t;

typedef struct dk_keyword {
    const char *name;
    dk_statement_kind_t kind;
    dk_symbol_kind_t declares;
    const char *feature; /* of what is refused or unheeded */
    bool is_block;
} dk_keyword_t;

/* In any letter case. NULL if there is none. */
const dk_keyword_t *dk_keyword_find(const char *text, dk_span_t word);

/* The keyword that `word` is most likely a slip for, or NULL. */
const char *dk_keyword_nearest(const char *word);

#endif
