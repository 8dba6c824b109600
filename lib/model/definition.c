#include "model/definition.h"

#include <stdlib.h>

dk_definition_t *dk_definition_new(void)
{
    dk_definition_t *definition = calloc(1, sizeof *definition);
    if (definition == NULL) {
        return NULL;
    }
    atomic_init(&definition->references, 1);
    dk_graph_init(&definition->graph);
    if (definition->graph.status != DK_GRAPH_OK ||
        dsge_options_create(&definition->file_options, NULL) != DSGE_OK) {
        dk_definition_release(definition);
        return NULL;
    }
    return definition;
}

void dk_definition_release(dk_definition_t *definition)
{
    if (definition == NULL || atomic_fetch_sub(&definition->references, 1) != 1) {
        return;
    }
    dsge_options_free(definition->file_options);
    dk_names_free(&definition->variables);
    dk_names_free(&definition->shocks);
    dk_names_free(&definition->deterministic);
    dk_names_free(&definition->parameters);
    dk_graph_free(&definition->graph);
    dk_pool_free(&definition->pool);
    free(definition);
}

const char *dk_variable_place(const dk_definition_t *definition, size_t variable)
{
    const dk_variable_t *details = definition->variable_details;
    return details != NULL && details[variable].place != NULL ? details[variable].place
                                                              : definition->source;
}
