/* Reads text as editors and spreadsheets really save it. */
#pragma once

#include "engine/base/error.h"

/* `bytes` as UTF-8 with "\n" line ends. Takes UTF-8, UTF-16 and UTF-32, with or without a
 * byte-order mark, and any kind of line end. The error's message lacks the file's name. */
char *sk_text_decode (const char *bytes, size_t length, GError **error);

/* Reads and decodes a file, and refuses one of more than `limit_mib` MiB without reading on. */
char *sk_text_read (const char *path, size_t limit_mib, GError **error);

/* The same for a format whose meaning is all in ASCII: bytes of another code page become U+FFFD. */
char *sk_text_read_lossy (const char *path, size_t limit_mib, GError **error);
