#include "base/text.h"

#include "base/memory.h"

#include <ctype.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* Makes room for `length` more bytes and the NUL, and returns where they go. */
static char *grow(Text *text, size_t length)
{
    text->bytes = mem_reserve(text->bytes, &text->capacity, text->length + length + 1, 1);
    char *end = text->bytes + text->length;
    text->length += length;
    text->bytes[text->length] = '\0';
    return end;
}

void text_add_bytes(Text *text, const char *bytes, size_t length)
{
    if (length > 0) {
        memcpy(grow(text, length), bytes, length);
    }
}

void text_add(Text *text, const char *string)
{
    text_add_bytes(text, string, strlen(string));
}

void text_add_char(Text *text, char byte)
{
    *grow(text, 1) = byte;
}

void text_add_rune(Text *text, uint32_t rune)
{
    static const uint32_t leads[] = {0x00, 0xC0, 0xE0, 0xF0};
    const unsigned tail = rune < 0x80 ? 0 : rune < 0x800 ? 1 : rune < 0x10000 ? 2 : 3;
    text_add_char(text, (char)(leads[tail] | rune >> (6 * tail)));
    for (unsigned i = tail; i-- > 0;) {
        text_add_char(text, (char)(0x80 | ((rune >> (6 * i)) & 0x3F)));
    }
}

__attribute__((format(printf, 2, 0))) static void add_formatted(Text *text, const char *format,
                                                                va_list arguments)
{
    va_list again;
    va_copy(again, arguments);
    const int length = vsnprintf(NULL, 0, format, arguments);
    if (length > 0) {
        vsnprintf(grow(text, (size_t)length), (size_t)length + 1, format, again);
    }
    va_end(again);
}

void text_printf(Text *text, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    add_formatted(text, format, arguments);
    va_end(arguments);
}

char *text_format(const char *format, ...)
{
    Text text = {0};
    va_list arguments;
    va_start(arguments, format);
    add_formatted(&text, format, arguments);
    va_end(arguments);
    return text_take(&text);
}

bool text_is_control(uint32_t rune)
{
    return rune < 0x20 || (rune >= 0x7F && rune < 0xA0) || (rune >= 0x2028 && rune <= 0x202E) ||
           (rune >= 0x2066 && rune <= 0x2069);
}

void text_add_printable(Text *text, const char *string)
{
    size_t size = 0;
    for (; *string; string += size) {
        const uint32_t rune = text_rune(string, &size);
        text_add_rune(text, text_is_control(rune) ? RUNE_INVALID : rune);
    }
}

void text_add_number(Text *text, const mpz_t number)
{
    char *digits = mpz_get_str(NULL, 10, number);
    text_add(text, digits);
    free(digits);
}

void text_add_grouped(Text *text, const char *digits)
{
    const size_t length = strlen(digits);
    for (size_t i = 0; i < length; i++) {
        if (i > 0 && (length - i) % 3 == 0) {
            text_add_char(text, ',');
        }
        text_add_char(text, digits[i]);
    }
}

const char *text_get(const Text *text)
{
    return text->bytes ? text->bytes : "";
}

char *text_take(Text *text)
{
    char *string = text->bytes ? text->bytes : mem_string("");
    *text = (Text){0};
    return string;
}

void text_clear(Text *text)
{
    text->length = 0;
    if (text->bytes) {
        text->bytes[0] = '\0';
    }
}

void text_free(Text *text)
{
    free(text->bytes);
    *text = (Text){0};
}

uint32_t text_rune(const char *string, size_t *size)
{
    static const uint32_t least[] = {0, 0x80, 0x800, 0x10000};
    const unsigned char *bytes = (const unsigned char *)string;
    *size = 1;
    if (bytes[0] < 0x80) {
        return bytes[0];
    }
    if (bytes[0] < 0xC0 || bytes[0] > 0xF4) {
        return RUNE_INVALID;
    }
    const unsigned tail = bytes[0] < 0xE0 ? 1 : bytes[0] < 0xF0 ? 2 : 3;
    uint32_t rune = bytes[0] & (0x3FU >> tail);
    for (unsigned i = 1; i <= tail; i++) {
        if ((bytes[i] & 0xC0U) != 0x80U) {
            return RUNE_INVALID;
        }
        rune = rune << 6 | (bytes[i] & 0x3FU);
    }
    if (rune < least[tail] || rune > 0x10FFFF || (rune >= 0xD800 && rune <= 0xDFFF)) {
        return RUNE_INVALID;
    }
    *size = tail + 1;
    return rune;
}

enum { LONGEST_NAME = 64 };

static bool same_letter(char a, char b)
{
    return tolower((unsigned char)a) == tolower((unsigned char)b);
}

static size_t smaller(size_t a, size_t b)
{
    return a < b ? a : b;
}

/* Insertions, deletions, changes and swaps of neighbours, whatever the letter case. */
static size_t edit_distance(const char *a, size_t rows, const char *b, size_t columns)
{
    size_t cost[LONGEST_NAME + 1][LONGEST_NAME + 1];
    for (size_t i = 0; i <= rows; i++) {
        for (size_t j = 0; j <= columns; j++) {
            if (i == 0 || j == 0) {
                cost[i][j] = i + j;
                continue;
            }
            cost[i][j] = smaller(smaller(cost[i - 1][j], cost[i][j - 1]) + 1,
                                 cost[i - 1][j - 1] + !same_letter(a[i - 1], b[j - 1]));
            if (i > 1 && j > 1 && same_letter(a[i - 1], b[j - 2]) &&
                same_letter(a[i - 2], b[j - 1])) {
                cost[i][j] = smaller(cost[i][j], cost[i - 2][j - 2] + 1);
            }
        }
    }
    return cost[rows][columns];
}

const char *text_nearest(const char *typed, const char *const *candidates, size_t count)
{
    const size_t length = strlen(typed);
    const char *nearest = NULL;
    size_t least = SIZE_MAX;
    for (size_t i = 0; i < count && length <= LONGEST_NAME; i++) {
        const size_t other = strlen(candidates[i]);
        if (other > LONGEST_NAME) {
            continue;
        }
        const size_t distance = edit_distance(typed, length, candidates[i], other);
        const bool abbreviates = length >= 3 && strncasecmp(typed, candidates[i], length) == 0;
        const bool close = distance <= (length + 2) / 3 && distance < length;
        if ((close || abbreviates) && distance < least) {
            nearest = candidates[i];
            least = distance;
        }
    }
    return nearest;
}

bool text_ends_with(const char *string, const char *suffix)
{
    const size_t length = strlen(string);
    const size_t tail = strlen(suffix);
    return length >= tail && strcasecmp(string + length - tail, suffix) == 0;
}
