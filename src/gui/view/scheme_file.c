/* The text of a scheme: see assets/schemes/standard.scheme. */
#include "gui/view/scheme.h"

#include "base/limits.h"
#include "base/memory.h"

#include <stdlib.h>
#include <string.h>
#include <strings.h>

enum { FORMAT_VERSION = 1, HEX_DIGITS = 6, QUOTED_BYTES = 40 };

static const char *const SYMBOL_NAMES[SYMBOL_COUNT] = {
    "none",    "dot",  "ring", "square", "triangle", "plus", "star",
    "diamond", "fork", "bar",  "frame",  "heart",    "moon"};

typedef struct Span {
    const char *start;
    size_t length;
} Span;

typedef struct Reader {
    const char *text, *at;
    Error *error;
} Reader;

/* The next run of characters on the line that are not in `stops`, without spaces around it. */
static Span take(Reader *reader, const char *stops)
{
    reader->at += strspn(reader->at, " \t");
    Span span = {reader->at, strcspn(reader->at, stops)};
    reader->at += span.length;
    while (span.length > 0 && strchr(" \t", span.start[span.length - 1])) {
        span.length--;
    }
    return span;
}

static Span take_word(Reader *reader)
{
    return take(reader, " \t\n");
}

static bool is(Span span, const char *word)
{
    return span.length == strlen(word) && strncasecmp(span.start, word, span.length) == 0;
}

static bool expected(const Reader *reader, Span found, const char *what)
{
    size_t offset = (size_t)(found.start - reader->text);
    if (found.length == 0) {
        return error_at(reader->error, reader->text, offset, 0, "expected %s, found nothing", what);
    }
    return error_at(reader->error, reader->text, offset, found.length,
                    "expected %s, found \"%.*s\"", what,
                    (int)(found.length < QUOTED_BYTES ? found.length : QUOTED_BYTES), found.start);
}

static char *printable(Span span)
{
    char *raw = mem_substring(span.start, span.length);
    Text text = {0};
    text_add_printable(&text, raw);
    free(raw);
    return text_take(&text);
}

static bool read_symbol(Reader *reader, Symbol *symbol)
{
    Span word = take(reader, " \t\n#");
    *symbol = SYMBOL_NONE;
    while (word.length > 0 && *symbol < SYMBOL_COUNT && !is(word, SYMBOL_NAMES[*symbol])) {
        ++*symbol;
    }
    return *symbol < SYMBOL_COUNT ||
           expected(reader, word,
                    "a symbol (dot, ring, square, triangle, plus, star, diamond, fork, bar, "
                    "frame, heart or moon)");
}

static bool read_colour(Reader *reader, Scheme *scheme)
{
    Span name = take(reader, "#\n");
    if (name.length == 0) {
        return expected(reader, take_word(reader), "a colour's name, such as red");
    }
    Span hex = take_word(reader);
    if (hex.length != 1 + HEX_DIGITS ||
        strspn(hex.start + 1, "0123456789abcdefABCDEF") != HEX_DIGITS) {
        return expected(reader, hex, "a shade such as #ff8800");
    }
    Symbol symbol = SYMBOL_NONE;
    if (!read_symbol(reader, &symbol)) {
        return false;
    }
    if (scheme->count == LIMIT_STICKERS) {
        return error_at(reader->error, reader->text, (size_t)(name.start - reader->text),
                        name.length, "a scheme has at most %d colours", LIMIT_STICKERS);
    }
    unsigned long bits = strtoul(hex.start + 1, NULL, 16);
    char *text = printable(name);
    scheme_set(scheme, text, (Rgb){(uint8_t)(bits >> 16), (uint8_t)(bits >> 8), (uint8_t)bits})
        ->symbol = symbol;
    free(text);
    return true;
}

static bool read_line(Reader *reader, Span keyword, Scheme *scheme)
{
    if (is(keyword, "colour") || is(keyword, "color")) {
        return read_colour(reader, scheme);
    }
    if (is(keyword, "name")) {
        Span name = take(reader, "\n");
        if (name.length == 0) {
            return expected(reader, name, "a name");
        }
        free(scheme->name);
        scheme->name = printable(name);
        return true;
    }
    if (is(keyword, "symbols")) {
        Span value = take_word(reader);
        scheme->symbols = is(value, "on");
        return scheme->symbols || is(value, "off") || expected(reader, value, "on or off");
    }
    return expected(reader, keyword, "name, symbols or colour");
}

static bool read_version(Reader *reader, Span keyword)
{
    if (!is(keyword, "format")) {
        return expected(reader, keyword, "\"format 1\" first");
    }
    Span version = take_word(reader);
    return is(version, "1") || expected(reader, version, "format 1, the only one that this reads");
}

bool scheme_read(const char *text, const char *id, Scheme *scheme, Error *error)
{
    *scheme = (Scheme){.id = mem_string(id), .name = printable((Span){id, strlen(id)})};
    Reader reader = {text, text, error};
    bool versioned = false;
    bool ok = true;
    while (ok && *reader.at) {
        Span keyword = take(&reader, " \t\n#");
        if (keyword.length > 0) {
            ok = versioned ? read_line(&reader, keyword, scheme) : read_version(&reader, keyword);
            versioned = true;
        }
        Span rest = take(&reader, "\n");
        if (ok && rest.length > 0 && *rest.start != '#') {
            ok = expected(&reader, rest, "the end of the line");
        }
        reader.at += *reader.at == '\n';
    }
    ok = ok && (versioned || read_version(&reader, take_word(&reader)));
    if (!ok) {
        scheme_free(scheme);
    }
    return ok;
}

void scheme_write(const Scheme *scheme, Text *text)
{
    text_printf(text, "format %d\n", FORMAT_VERSION);
    if (scheme->name && *scheme->name) {
        text_add(text, "name ");
        text_add_printable(text, scheme->name);
        text_add_char(text, '\n');
    }
    text_printf(text, "symbols %s\n", scheme->symbols ? "on" : "off");
    for (size_t i = 0; i < scheme->count; i++) {
        const SchemeColour *colour = &scheme->colours[i];
        if (!*colour->name || strchr(colour->name, '#')) {
            continue; /* a name that the format cannot spell must not spoil the file */
        }
        text_add(text, "colour ");
        text_add_printable(text, colour->name);
        text_printf(text, " #%02x%02x%02x", colour->rgb.red, colour->rgb.green, colour->rgb.blue);
        if (colour->symbol != SYMBOL_NONE) {
            text_printf(text, " %s", SYMBOL_NAMES[colour->symbol]);
        }
        text_add_char(text, '\n');
    }
}
