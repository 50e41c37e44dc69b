/* Documents as text, in GLib's key-file form. docs/state-file.md describes the format. */
#pragma once

#include "engine/scene/document.h"

bool sk_document_save (const SkDocument *document, const char *path, GError **error);

/* What the file leaves out keeps the model's default. */
SkDocument *sk_document_load (const char *path, GError **error);
