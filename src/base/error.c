#include "base/error.h"

#include "base/text.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* Messages quote the user's text, so they are made printable, and cut only between characters. */
static void store_message(Error *error, const char *message)
{
    Text clean = {0};
    text_add_printable(&clean, message);
    const char *bytes = text_get(&clean);
    size_t length = clean.length;
    if (length >= ERROR_MESSAGE_SIZE) {
        length = ERROR_MESSAGE_SIZE - 1;
        while (((unsigned char)bytes[length] & 0xC0U) == 0x80U) {
            length--;
        }
    }
    memcpy(error->message, bytes, length);
    error->message[length] = '\0';
    text_free(&clean);
}

__attribute__((format(printf, 3, 0))) static void describe(Error *error, ErrorKind kind,
                                                           const char *format, va_list arguments)
{
    char message[2 * ERROR_MESSAGE_SIZE];
    vsnprintf(message, sizeof message, format, arguments);
    *error = (Error){.kind = kind};
    store_message(error, message);
}

bool error_set(Error *error, ErrorKind kind, const char *format, ...)
{
    if (error) {
        va_list arguments;
        va_start(arguments, format);
        describe(error, kind, format, arguments);
        va_end(arguments);
    }
    return false;
}

bool error_at(Error *error, const char *text, size_t offset, size_t length, const char *format, ...)
{
    if (!error) {
        return false;
    }
    va_list arguments;
    va_start(arguments, format);
    describe(error, ERROR_INPUT, format, arguments);
    va_end(arguments);
    error->offset = offset;
    error->length = length;
    error->line = error->column = 1;
    for (size_t i = 0; i < offset && text[i]; i++) {
        if (text[i] == '\n') {
            error->line++;
            error->column = 1;
        } else if (((unsigned char)text[i] & 0xC0U) != 0x80U) {
            error->column++;
        }
    }
    return false;
}

bool error_locate(Error *error, const char *source)
{
    if (!error) {
        return false;
    }
    Text text = {0};
    if (source && error->line > 0) {
        text_printf(&text, "%s:%zu:%zu: ", source, error->line, error->column);
    } else if (source) {
        text_printf(&text, "%s: ", source);
    } else if (error->line > 1) {
        text_printf(&text, "line %zu, column %zu: ", error->line, error->column);
    } else if (error->line == 1) {
        text_printf(&text, "column %zu: ", error->column);
    }
    text_add(&text, error->message);
    store_message(error, text_get(&text));
    text_free(&text);
    return false;
}
