/* How much a model file may ask for. docs/language.md lists these. */
#ifndef DK_LANGUAGE_QUOTA_H
#define DK_LANGUAGE_QUOTA_H

enum {
    DK_MAX_TEXT_BYTES = 32 << 20, /* of all files together, and of their expansion */
    DK_MAX_NESTING = 200,         /* of parentheses, macro blocks, calls and values */
    DK_MAX_NAME_LENGTH = 255,
    DK_MAX_INCLUDE_DEPTH = 32,
    DK_MAX_INCLUSIONS = 10000,
    DK_MAX_INCLUDE_FOLDERS = 64,
    DK_MAX_MACRO_STEPS = 50000000,
    DK_MAX_MACRO_BYTES = 128 << 20,
    DK_MAX_SYNTAX_BYTES = 128 << 20, /* of the syntax tree */
    DK_MAX_SYNTAX_ERRORS = 100,
    DK_MAX_OPTIONS = 200,    /* of a statement, or tags of an equation */
    DK_MAX_MATLAB = 1000000, /* statements and calls */
    DK_MAX_NAMES = 200000
};

#endif
