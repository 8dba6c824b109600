#include <stdio.h>
#include <string.h>

#include "request.h"

enum {
    HELP_COLUMN = 28,
    HELP_WIDTH = 100
};

static void print_wrapped(const char *text, int column, int indent)
{
    while (*text != '\0') {
        const int length = (int)strcspn(text, " ");
        if (column > indent && column + length > HELP_WIDTH) {
            printf("\n%*s", indent, "");
            column = indent;
        } else if (column > indent) {
            column += printf(" ");
        }
        column += printf("%.*s", length, text);
        text += length + (text[length] == ' ');
    }
    printf("\n");
}

static void print_entry(const char *term, const char *help)
{
    const int used = printf("  %s", term);
    if (used > HELP_COLUMN - 2) {
        printf("\n%*s", HELP_COLUMN, "");
    } else {
        printf("%*s", HELP_COLUMN - used, "");
    }
    print_wrapped(help, HELP_COLUMN, HELP_COLUMN);
}

static void print_flag(const char *name, const char *argument, const char *help)
{
    char term[128];
    const size_t length =
        dk_format(term, sizeof term, "%s--%s", strcmp(name, "define") == 0 ? "-D, " : "", name);
    for (char *at = strchr(term, '_'); at != NULL; at = strchr(at, '_')) {
        *at = '-';
    }
    if (argument != NULL) {
        dk_format(term + length, sizeof term - length, " %s", argument);
    }
    print_entry(term, help);
}

static const char *argument_for(const char *kind)
{
    static const char *const arguments[][2] = {{"integer", "N"},
                                               {"number", "X"},
                                               {"numbers", "X,X..."},
                                               {"text", "TEXT"},
                                               {"names", "NAME,NAME..."}};
    for (size_t i = 0; i < DK_COUNT(arguments); i++) {
        if (strcmp(kind, arguments[i][0]) == 0) {
            return arguments[i][1];
        }
    }
    return NULL;
}

/* An option of several topics is shown under the first that the command lists. */
static void print_options(const request_t *request)
{
    dk_pool_t pool = {0};
    size_t count = 0;
    const char *all = dk_pool_format(&pool, "%s data model steady solve", request->command->topics);
    const char **topics = all == NULL ? NULL : dk_split_list(&pool, all, &count);
    const char *shown = "defines";
    for (size_t i = 0; i < count; i++) {
        const dsge_result_t *options = dsge_result_group(request->known_options, topics[i]);
        for (size_t j = 0; takes_topic(request->command, topics[i]) &&
                           j < dsge_result_count(options) && shown != NULL;
             j++) {
            const char *name = dsge_result_name(options, j);
            const dsge_result_t *option = dsge_result_group(options, name);
            if (!is_listed(shown, name) && !takes_flag(request->command, name)) {
                print_flag(name, argument_for(dsge_result_text(option, "kind")),
                           dsge_result_text(option, "help"));
                shown = dk_pool_format(&pool, "%s %s", shown, name);
            }
        }
    }
    dk_pool_free(&pool);
}

static void print_command_help(const request_t *request)
{
    const command_t *command = request->command;
    printf("Usage: dsgekit %s %s [options]\n\n", command->name, command->subject);
    print_wrapped(command->summary, 0, 0);
    printf("\nExample:\n  dsgekit %s\n\nOptions:\n", command->example);
    for (size_t i = 0; i < flag_count; i++) {
        if (takes_flag(command, flags[i].name)) {
            print_flag(flags[i].name, flags[i].argument, flags[i].help);
        }
    }
    print_options(request);
}

void print_help(const request_t *request)
{
    if (request->command != NULL) {
        print_command_help(request);
        return;
    }
    printf("Usage: dsgekit COMMAND MODEL [options]\n\n"
           "Solves, filters and estimates DSGE models. MODEL is a Dynare .mod file or a catalog "
           "name.\n\nCommands:\n");
    for (size_t i = 0; i < command_count; i++) {
        print_entry(commands[i].name, commands[i].summary);
    }
    printf("\n'dsgekit COMMAND --help' gives a command's options and an example.\n");
}
