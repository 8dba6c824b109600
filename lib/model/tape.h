/* Expressions as flat lists of instructions, which run forwards and backwards. */
#ifndef DK_MODEL_TAPE_H
#define DK_MODEL_TAPE_H

#include "model/graph.h"

/* An index into a tape's values. No slot is written twice in one run. */
typedef uint32_t dk_slot_t;

/* The values begin with the inputs: the parameters, from slot 0, then the variables, the shocks and
 * the deterministic variables. */
typedef struct dk_inputs {
    size_t variables, shocks, deterministic; /* the first slot of each */
    size_t count;
} dk_inputs_t;

typedef struct dk_instruction {
    uint8_t op;
    bool right_is_constant;
    dk_slot_t out, left, right;
} dk_instruction_t;

typedef struct dk_tape {
    const dk_instruction_t *instructions;
    size_t length;
    const double *initial; /* by slot: the constants, and zeros */
    size_t slots;
} dk_tape_t;

/* Values to run the tape on. */
double *dk_tape_values(const dk_tape_t *tape, dk_pool_t *pool);

/* Each of these takes the instructions from `begin` up to `end`. */
void dk_tape_run(const dk_tape_t *tape, size_t begin, size_t end, double *values);

/* Passes the adjoints of results on to their operands, by adding. */
void dk_tape_reverse(const dk_tape_t *tape, size_t begin, size_t end, const double *values,
                     double *adjoints);

/* A running error bound. If every number in a computation changed by a small share of its size,
 * which is |value| + spread, a result could change by that share of its own. The spreads of inputs
 * and constants are the caller's. */
void dk_tape_spread(const dk_tape_t *tape, size_t begin, size_t end, const double *values,
                    double *spreads);

/* Failures show in the graph's status. */
typedef struct dk_tape_builder {
    dk_graph_t *graph;
    dk_inputs_t inputs;
    dk_walk_t walk;
    dk_instruction_t *instructions;
    double *initial;
    size_t length, slots;
    size_t instruction_capacity, slot_capacity;
} dk_tape_builder_t;

dk_tape_builder_t dk_tape_begin(dk_graph_t *graph, dk_inputs_t inputs);

/* Appends what the tape lacks for an undated expression, and gives the slot of its value. */
dk_slot_t dk_tape_emit(dk_tape_builder_t *builder, dk_node_t node);

/* Moves the tape into the pool, and releases the builder. */
dk_tape_t dk_tape_finish(dk_tape_builder_t *builder, dk_pool_t *pool);

/* Given marks by slot, also marks all that the marked slots are computed from. */
void dk_tape_mark_sources(const dk_tape_t *tape, size_t begin, size_t end, bool *marks);

#endif
