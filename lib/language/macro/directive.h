/* Finding a file's directives, and pairing those that open and close a block. */
#ifndef DK_LANGUAGE_MACRO_DIRECTIVE_H
#define DK_LANGUAGE_MACRO_DIRECTIVE_H

#include "language/source.h"

typedef enum dk_directive_kind {
    DK_DIRECTIVE_DEFINE,
    DK_DIRECTIVE_INCLUDE,
    DK_DIRECTIVE_INCLUDEPATH,
    DK_DIRECTIVE_ECHO,
    DK_DIRECTIVE_ERROR,
    DK_DIRECTIVE_ECHOMACROVARS,
    DK_DIRECTIVE_LINE,
    DK_DIRECTIVE_FOR,
    DK_DIRECTIVE_IF,
    DK_DIRECTIVE_IFDEF,
    DK_DIRECTIVE_IFNDEF,
    DK_DIRECTIVE_ELSEIF,
    DK_DIRECTIVE_ELSE,
    DK_DIRECTIVE_ENDIF,
    DK_DIRECTIVE_ENDFOR
} dk_directive_kind_t;

typedef struct dk_directive {
    dk_directive_kind_t kind;
    uint32_t line, at, argument, end; /* the line's start, the @, what follows the word, the LF */
    uint32_t partner;                 /* the next branch, or the end of the block */
} dk_directive_t;

/* Release `items` with free. */
typedef struct dk_directives {
    dk_directive_t *items;
    size_t count, capacity;
} dk_directives_t;

/* On failure `*at` is the byte at fault. */
dsge_status_t dk_find_directives(dk_directives_t *out, const dk_source_file_t *file, size_t *at,
                                 dsge_log_t *log);

#endif
