#include "engine/lang/syntax.h"

SkSource *
sk_source_new (void)
{
  SkSource *source = g_new0 (SkSource, 1);
  source->strings = g_string_chunk_new (1024);
  source->blocks = g_ptr_array_new_with_free_func (g_free);
  return source;
}

void
sk_source_free (SkSource *source)
{
  g_string_chunk_free (source->strings);
  g_ptr_array_unref (source->blocks);
  g_clear_error (&source->error);
  g_free (source);
}

void *
sk_source_allocate (SkSource *source, size_t size)
{
  void *block = g_malloc0 (MAX (size, 1));
  g_ptr_array_add (source->blocks, block);
  return block;
}

void *
sk_source_fail (SkSource *source, SkPlace place, const char *format, ...)
{
  if (source->error)
    return NULL;

  va_list arguments;
  va_start (arguments, format);
  source->error = g_error_new_valist (SK_ERROR, SK_ERROR_INPUT, format, arguments);
  source->fault = place;
  va_end (arguments);
  return NULL;
}

size_t
sk_syntax_count (const SkSyntax *syntax)
{
  size_t count = 0;
  for (; syntax; syntax = syntax->next)
    count++;
  return count;
}
