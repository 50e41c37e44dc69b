#include "engine/xpp/views.h"

/* XPPAUT's own, for the end of a range that a file leaves out. */
static const SkRange X_RANGE = { 0, 20 };
static const SkRange Y_RANGE = { -1, 1 };
static const SkRange RANGE_3D = { -12, 12 };

void
sk_ode_write_range (SkPen *pen, SkRange range)
{
  if (!sk_range_is_usable (range))
    return;
  sk_pen_put (pen, " in ");
  sk_pen_put_number (pen, range.lo);
  sk_pen_put (pen, "..");
  sk_pen_put_number (pen, range.hi);
}

/* The state or auxiliary of that name. NULL stands for the time, as it does for XPPAUT. */
static const SkOdeItem *
find_plotted (const SkOde *ode, const char *name)
{
  for (size_t i = 0; name && i < ode->items->len; i++) {
    const SkOdeItem *item = ode->items->pdata[i];
    if ((item->kind == SK_ODE_STATE || item->kind == SK_ODE_AUX) && sk_ode_same (item->name, name))
      return item;
  }
  return NULL;
}

static const SkOdeItem *
find_vertical (const SkOde *ode)
{
  const SkOdeItem *item = find_plotted (ode, ode->options.y.name);
  return item ? item : ode->states->pdata[0];
}

static void
write_axis (SkPen *pen, const SkOdeItem *item, SkRange given, SkRange otherwise)
{
  sk_pen_put (pen, item->spelling);
  if (!isnan (given.lo) || !isnan (given.hi))
    sk_ode_write_range (pen, (SkRange){ isnan (given.lo) ? otherwise.lo : given.lo,
                                        isnan (given.hi) ? otherwise.hi : given.hi });
}

/* In a 3-D plot, xlo and its like measure the window and not the quantities. */
static void
write_vertical (SkPen *pen)
{
  const SkOdeOptions *options = &pen->ode->options;
  write_axis (pen, find_vertical (pen->ode), options->is_3d ? options->y_3d : options->y.range,
              options->is_3d ? RANGE_3D : Y_RANGE);
}

bool
sk_ode_write_view (SkPen *pen)
{
  const SkOde *ode = pen->ode;
  const SkOdeOptions *options = &ode->options;
  const SkOdeItem *horizontal = find_plotted (ode, options->x.name);
  double skip = options->transient - options->t0;
  bool skips = options->transient > 0 && sk_range_is_usable ((SkRange){ 0, skip });
  if (!horizontal && !skips)
    return false;

  sk_pen_put (pen, "view ");
  if (horizontal) {
    write_axis (pen, horizontal, options->is_3d ? options->x_3d : options->x.range,
                options->is_3d ? RANGE_3D : X_RANGE);
    sk_pen_put (pen, ", ");
    write_vertical (pen);
  } else
    for (size_t i = 0; i < MIN (2, ode->states->len); i++) {
      sk_pen_put (pen, i ? ", " : "");
      sk_pen_put (pen, ((const SkOdeItem *) ode->states->pdata[i])->spelling);
    }
  if (skips) {
    sk_pen_put (pen, " after ");
    sk_pen_put_number (pen, skip);
  }
  return true;
}

/* XPPAUT runs on for ever if the total is negative. */
static double
get_length (const SkOde *ode)
{
  double total = fabs (ode->options.total);
  return sk_range_is_usable ((SkRange){ 0, total }) ? total : sk_range_width (X_RANGE);
}

void
sk_ode_write_series (SkPen *pen)
{
  sk_pen_put (pen, "series ");
  write_vertical (pen);
  sk_pen_put (pen, " for ");
  sk_pen_put_number (pen, get_length (pen->ode));
}
