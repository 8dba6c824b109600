#include "smooth/groups.h"

#include <string.h>

#define BLANKS " \t\r\n"
#define SEPARATORS BLANKS ",;"
#define NAME_ENDS ":="

static dsge_status_t add_group(dk_groups_t *groups, const char *name, dsge_log_t *log)
{
    for (size_t i = 0; i < groups->count; i++) {
        if (strcmp(groups->names[i], name) == 0) {
            return DK_FAIL(log, DSGE_ERROR_OPTION,
                           "'%s' names two groups, or a group and a shock outside all groups",
                           name);
        }
    }
    groups->names[groups->count++] = name;
    return DSGE_OK;
}

static dsge_status_t add_member(dk_groups_t *groups, const char *name, const dk_names_t *shocks,
                                dsge_log_t *log)
{
    size_t shock = 0;
    if (groups->count == 0) {
        return DK_FAIL(log, DSGE_ERROR_OPTION,
                       "'%s' comes before any group's name; write as in 'supply: a, b; demand: c'",
                       name);
    }
    if (dk_names_require(shocks, name, "shock", &shock, log) != DSGE_OK) {
        return DSGE_ERROR_OPTION;
    }
    if (groups->of_shock[shock] != DK_NONE) {
        return DK_FAIL(log, DSGE_ERROR_OPTION, "the shock '%s' is in the group '%s' already", name,
                       groups->names[groups->of_shock[shock]]);
    }
    groups->of_shock[shock] = groups->count - 1;
    return DSGE_OK;
}

/* The length of the word at `text`, with the quotes around it if it has any. */
static size_t word_length(const char *text)
{
    const char *closing = *text == '\'' || *text == '"' ? strchr(text + 1, *text) : NULL;
    return closing != NULL ? (size_t)(closing - text) + 1 : strcspn(text, SEPARATORS NAME_ENDS);
}

static dsge_status_t read_words(dk_groups_t *groups, dk_pool_t *pool, const char *text,
                                const dk_names_t *shocks, dsge_log_t *log)
{
    size_t members = 1;
    for (text += strspn(text, SEPARATORS); *text != '\0'; text += strspn(text, SEPARATORS)) {
        const size_t length = word_length(text);
        const size_t quotes = length > 1 && strchr("'\"", *text) && text[length - 1] == *text;
        const char *word = dk_pool_text_n(pool, text + quotes, length - 2 * quotes);
        if (word == NULL) {
            return DK_FAIL_MEMORY(log);
        }
        if (*word == '\0') {
            return DK_FAIL(log, DSGE_ERROR_OPTION, "a name is missing at '%s'", text);
        }
        text += length;
        text += strspn(text, BLANKS);
        if (strspn(text, NAME_ENDS) == 0) {
            DK_TRY(add_member(groups, word, shocks, log));
            members++;
            continue;
        }
        if (members == 0) {
            break;
        }
        DK_TRY(add_group(groups, word, log));
        members = 0;
        text++;
    }
    if (members == 0) {
        return DK_FAIL(log, DSGE_ERROR_OPTION, "the group '%s' has no shocks",
                       groups->names[groups->count - 1]);
    }
    return DSGE_OK;
}

dsge_status_t dk_groups_read(dk_groups_t *groups, dk_pool_t *pool, const char *text,
                             const dk_names_t *shocks, dsge_log_t *log)
{
    *groups = (dk_groups_t){
        .names = DK_NEW(pool, const char *, shocks->count + 1),
        .of_shock = DK_NEW(pool, size_t, shocks->count),
    };
    if (pool->failed) {
        return DK_FAIL_MEMORY(log);
    }
    for (size_t i = 0; i < shocks->count; i++) {
        groups->of_shock[i] = DK_NONE;
    }
    dsge_status_t status = read_words(groups, pool, text == NULL ? "" : text, shocks, log);
    for (size_t i = 0; i < shocks->count && status == DSGE_OK; i++) {
        if (groups->of_shock[i] == DK_NONE) {
            groups->of_shock[i] = groups->count;
            status = add_group(groups, shocks->items[i], log);
        }
    }
    if (status == DSGE_ERROR_OPTION) {
        dk_log_prefix(log, "option 'groups': ");
    }
    return status;
}
