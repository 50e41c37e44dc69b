#include "cli/shard.h"

#include "engine/base/output.h"

#include <string.h>

#define MAGIC "Skerry shard "
#define FIRST_LINE MAGIC "1\n"

/* The job, the measure, the shard and the count of them, two axes, and the cells. */
#define LAYOUT "(suuu(sddu)(sddu)a(ddduu))"
#define FORMAT "(suuu(sddu)(sddu)@a(ddduu))"

enum {
  DIGEST_AT = sizeof FIRST_LINE - 1,
  DIGEST_LENGTH = 64,
  BODY_AT = DIGEST_AT + DIGEST_LENGTH + 1
};

G_STATIC_ASSERT (BODY_AT % sizeof (double) == 0 && sizeof (SkCell) == 32);

static GVariant *
swap_if_big_endian (GVariant *body)
{
  return G_BYTE_ORDER == G_BIG_ENDIAN ? g_variant_byteswap (body) : g_variant_ref (body);
}

bool
sk_shard_save (const SkSheet *sheet, const char *path, GError **error)
{
  const SkChartAxis *x = &sheet->axes[0];
  const SkChartAxis *y = &sheet->axes[1];
  g_autoptr (GVariant) native = g_variant_ref_sink (g_variant_new (
      FORMAT, sheet->job, sheet->measure, (guint32) sheet->shard, (guint32) sheet->n_shards,
      sheet->names[0], x->range.lo, x->range.hi, (guint32) x->count, sheet->names[1], y->range.lo,
      y->range.hi, (guint32) y->count,
      g_variant_new_fixed_array (G_VARIANT_TYPE ("(ddduu)"), sheet->cells,
                                 sk_sheet_count_cells (sheet), sizeof (SkCell))));
  g_autoptr (GVariant) body = swap_if_big_endian (native);
  g_autofree char *digest = g_compute_checksum_for_data (
      G_CHECKSUM_SHA256, g_variant_get_data (body), g_variant_get_size (body));
  g_autofree char *head = g_strconcat (FIRST_LINE, digest, "\n", NULL);

  g_autoptr (SkOutput) output = sk_output_open (path, error);
  if (!output)
    return false;
  sk_output_write (output, head, BODY_AT);
  sk_output_write (output, g_variant_get_data (body), g_variant_get_size (body));
  return sk_output_commit (output, error);
}

static bool
is_intact (const char *bytes, size_t length)
{
  if (length < BODY_AT)
    return false;
  g_autofree char *digest = g_compute_checksum_for_data (
      G_CHECKSUM_SHA256, (const guchar *) bytes + BODY_AT, length - BODY_AT);
  return memcmp (digest, bytes + DIGEST_AT, DIGEST_LENGTH) == 0;
}

static bool
unpack (SkSheet *sheet, const char *bytes, size_t length)
{
  g_autoptr (GVariant) stored = g_variant_ref_sink (
      g_variant_new_from_data (G_VARIANT_TYPE (LAYOUT), bytes, length, false, NULL, NULL));
  g_autoptr (GVariant) body = swap_if_big_endian (stored);
  g_autoptr (GVariant) array = NULL;
  SkChartAxis *x = &sheet->axes[0];
  SkChartAxis *y = &sheet->axes[1];
  guint32 measure;
  guint32 shards[2];
  guint32 counts[2];
  g_variant_get (body, FORMAT, &sheet->job, &measure, &shards[0], &shards[1], &sheet->names[0],
                 &x->range.lo, &x->range.hi, &counts[0], &sheet->names[1], &y->range.lo,
                 &y->range.hi, &counts[1], &array);
  sheet->measure = measure;
  sheet->shard = shards[0];
  sheet->n_shards = shards[1];
  x->count = counts[0];
  y->count = counts[1];

  size_t count;
  const SkCell *cells = g_variant_get_fixed_array (array, &count, sizeof (SkCell));
  bool is_sound = measure < SK_N_MEASURES && shards[0] < shards[1] && shards[1] <= SK_MOST_SHARDS
                  && (guint64) counts[0] * counts[1] <= SK_MOST_CELLS
                  && count == sk_sheet_count_cells (sheet);
  for (size_t i = 0; i < count; i++)
    is_sound &= cells[i].regime < SK_N_REGIMES;
  sheet->cells = g_memdup2 (cells, count * sizeof (SkCell));
  return is_sound;
}

static bool
starts_with (const char *bytes, size_t length, const char *prefix)
{
  return length >= strlen (prefix) && memcmp (bytes, prefix, strlen (prefix)) == 0;
}

bool
sk_shard_load (SkSheet *sheet, const char *path, GError **error)
{
  g_autofree char *name = g_filename_display_name (path);
  g_autoptr (GMappedFile) file = g_mapped_file_new (path, false, error);
  if (!file)
    return false;

  const char *bytes = g_mapped_file_get_contents (file);
  size_t length = g_mapped_file_get_length (file);
  if (length == 0)
    return sk_refuse (error, _ ("%s is empty; compute that shard again."), name);
  if (!starts_with (bytes, length, MAGIC))
    return sk_refuse (error, _ ("%s is not a shard of a chart."), name);
  if (length >= BODY_AT && !starts_with (bytes, length, FIRST_LINE) && bytes[DIGEST_AT - 1] == '\n')
    return sk_refuse (error, _ ("%s was written by a newer Skerry."), name);
  return (is_intact (bytes, length) && unpack (sheet, bytes + BODY_AT, length - BODY_AT))
         || sk_refuse (error, _ ("%s is damaged; compute that shard again."), name);
}
