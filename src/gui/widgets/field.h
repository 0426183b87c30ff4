/* A text field with the usual keys, selection by the pointer, and the clipboard. */
#ifndef CUBESIFT_WIDGETS_FIELD_H
#define CUBESIFT_WIDGETS_FIELD_H

#include "gui/widgets/editing.h"
#include "gui/widgets/ui.h"

typedef struct FieldLook {
    const char *placeholder;
    Icon icon;
    Face face;
    bool invalid;                      /* a red border, and the bytes below underlined */
    size_t error_offset, error_length; /* as in an Error */
} FieldLook;

typedef enum FieldEvent { FIELD_IDLE, FIELD_CHANGED, FIELD_ENTERED } FieldEvent;

/* While it has the focus it uses every key but Tab, Esc, the up and down arrows, function keys and
 * the Ctrl shortcuts that are not its own. */
FieldEvent ui_field(Ui *ui, const char *id, Rect rect, Field *field, FieldLook look);

#endif
