/* The part of a model that never changes, which its clones share. */
#ifndef DK_MODEL_DEFINITION_H
#define DK_MODEL_DEFINITION_H

#include "base/names.h"
#include "model/graph.h"
#include "model/parameter.h"
#include <dsgekit/options.h>
#include <stdatomic.h>

typedef enum dk_equation_use {
    DK_ALWAYS,
    DK_STATIC_ONLY,
    DK_DYNAMIC_ONLY
} dk_equation_use_t;

/* left = right, with `#` locals written out. */
typedef struct dk_equation {
    dk_node_t left, right;
    dk_equation_use_t use;
    const char *tag;   /* its name, or NULL */
    const char *place; /* "file:line:column" */
} dk_equation_t;

typedef struct dk_variable {
    bool predetermined;
    int known_ahead; /* in a model from matrices: it is decided this many periods before its date */
    enum {
        DK_NOT_DEFLATED,
        DK_DEFLATED,
        DK_LOG_DEFLATED
    } deflation;
    dk_node_t deflator;
    dk_node_t observation_trend; /* the slope, in parameters; DK_ZERO for none */
    const char *place;
} dk_variable_t;

typedef struct dk_trend {
    bool logarithmic;
    dk_node_t growth;
} dk_trend_t;

/* A line of steady_state_model. The target is a variable, parameter or temporary node. */
typedef struct dk_assignment {
    dk_node_t target, value;
    const char *place;
} dk_assignment_t;

/* A value that the file computed from parameters, which goes stale when they change. A parameter
 * that was assigned again later stands in it as the constant that it then was. */
typedef struct dk_formula {
    dk_parameter_t target;
    bool is_covariance; /* of a pair: the value is their covariance, not their correlation */
    dk_node_t value;
    const char *place;
} dk_formula_t;

/* Texts and arrays are in `pool`. */
typedef struct dk_definition {
    atomic_size_t references;
    dk_pool_t pool;
    const char *source; /* the file's name */
    const char *text;   /* after macro expansion */
    dsge_options_t *file_options;

    dk_names_t variables, shocks, deterministic, parameters;
    /* By symbol. An array, or an item of one, is NULL where there is no long name. */
    const char **variable_long_names, **shock_long_names, **deterministic_long_names,
        **parameter_long_names;

    dk_graph_t graph;
    dk_variable_t *variable_details;
    dk_equation_t *equations;
    size_t equation_count;
    dk_trend_t *trends;
    size_t trend_count;
    dk_assignment_t *steady_assignments;
    size_t steady_assignment_count, temporary_count;
    dk_formula_t *formulas; /* in the order of evaluation */
    size_t formula_count;
    bool declared_linear;
    bool steady_nocheck;

    /* In a model from matrices, the elements that the host's function fills in. They stand in the
     * graph as parameters after the declared ones. */
    struct dk_matrix_form *matrix_form;
    size_t element_count;

    struct dk_compiled *compiled; /* set by dk_definition_compile */
} dk_definition_t;

/* Empty, with its graph and file options ready, and one reference. NULL when memory runs out. */
dk_definition_t *dk_definition_new(void);
void dk_definition_release(dk_definition_t *definition);

/* Where a variable was declared, or else the model's source. */
const char *dk_variable_place(const dk_definition_t *definition, size_t variable);

/* Checks the equations, adds auxiliary variables, differentiates and builds the tapes. */
dsge_status_t dk_definition_compile(dk_definition_t *definition, dsge_log_t *log);

#endif
