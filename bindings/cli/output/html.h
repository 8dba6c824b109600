/* Text and charts inside an HTML page. */
#ifndef CLI_OUTPUT_HTML_H
#define CLI_OUTPUT_HTML_H

#include <stdio.h>

#include "output/array.h"

/* Writes any text so that it stays text, in an element or an attribute. */
void write_escaped(FILE *file, const char *text);

#endif
