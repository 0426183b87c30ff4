#include "session/lines.h"

#include "base/memory.h"
#include "base/text.h"

#include <stdlib.h>
#include <string.h>

static const char BLANKS[] = " \t\r";

static void split_line(Lines *lines)
{
    char *line = mem_substring(lines->text + lines->start, lines->length);
    for (size_t end = lines->length; end > 0 && strchr(BLANKS, line[end - 1]); end--) {
        line[end - 1] = '\0';
    }
    char *gap = line + strcspn(line, BLANKS);
    lines->keyword = line;
    lines->value = gap + strspn(gap, BLANKS);
    *gap = '\0';
}

bool lines_next(Lines *lines)
{
    lines_free(lines);
    const char *text = lines->text;
    do {
        lines->start = lines->next + strspn(text + lines->next, " \t\r\n");
        lines->length = strcspn(text + lines->start, "\n");
        lines->next = lines->start + lines->length;
    } while (text[lines->start] == '#');
    if (lines->length > 0) {
        split_line(lines);
    }
    return lines->length > 0;
}

void lines_free(Lines *lines)
{
    free(lines->keyword);
    lines->keyword = lines->value = NULL;
}

bool lines_are(const Lines *lines, const char *keyword)
{
    return lines->keyword && strcmp(lines->keyword, keyword) == 0;
}

bool lines_begin(Lines *lines, const char *keyword, unsigned version, Error *error)
{
    char *header = text_format("\"%s %u\"", keyword, version);
    bool ok = lines_next(lines) && lines_are(lines, keyword);
    char *end = NULL;
    const unsigned long found = ok ? strtoul(lines->value, &end, 10) : 0;
    if (ok && found > version) {
        ok =
            error_at(error, lines->text, lines->start, lines->length,
                     "expected %s, found version %lu, which needs a newer Cubesift", header, found);
    } else if (!ok || found != version || *end != '\0') {
        ok = lines_expected(lines, header, error);
    }
    free(header);
    return ok;
}

bool lines_expected(const Lines *lines, const char *what, Error *error)
{
    enum { QUOTED_BYTES = 48 };
    if (lines->length == 0) {
        return error_at(error, lines->text, lines->start, 0,
                        "expected %s, found the end of the file", what);
    }
    const bool cut = lines->length > QUOTED_BYTES;
    return error_at(error, lines->text, lines->start, lines->length,
                    "expected %s, found \"%.*s%s\"", what, cut ? QUOTED_BYTES : (int)lines->length,
                    lines->text + lines->start, cut ? "..." : "");
}
