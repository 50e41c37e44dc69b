#include "engine/data/date.h"

#include <glib.h>
#include <string.h>

enum { YEAR_DIGITS = 4 };

typedef struct {
  int value, digits;
} Field;

static Field
read_field (const char **text)
{
  Field field = { 0 };
  for (; g_ascii_isdigit (**text) && field.digits < YEAR_DIGITS; field.digits++)
    field.value = 10 * field.value + *(*text)++ - '0';
  return field;
}

static char
read_joint (const char **text)
{
  if (g_str_has_prefix (*text, "–")) {
    *text += strlen ("–");
    return '-';
  }
  return (char) (**text && strchr ("-/.", **text) ? *(*text)++ : '\0');
}

static bool
exists (int year, int month, int day)
{
  return day <= 31 && g_date_valid_dmy ((GDateDay) day, (GDateMonth) month, (GDateYear) year);
}

static bool
read_month_or_winter (int year, Field second, SkDate *date)
{
  bool is_month = second.digits == 2 && exists (year, second.value, 1);
  bool is_winter = second.value == (second.digits == 2 ? (year + 1) % 100 : year + 1);
  *date = (SkDate){ year, is_month ? second.value : 1, 1, SK_ORDER_YEAR_FIRST };
  return is_month || (is_winter && exists (year, 1, 1));
}

/* Nobody who writes dates with points puts the month first. */
static bool
read_with_year_last (int first, int second, int year, char joint, SkDate *date)
{
  bool day_first = exists (year, second, first);
  bool month_first = joint != '.' && exists (year, first, second);
  if (day_first)
    *date = (SkDate){ year, second, first, month_first ? SK_ORDER_EITHER : SK_ORDER_DAY_FIRST };
  else
    *date = (SkDate){ year, first, second, SK_ORDER_MONTH_FIRST };
  return day_first || month_first;
}

bool
sk_date_read (const char *text, SkDate *date)
{
  Field first = read_field (&text);
  char joint = read_joint (&text);
  Field second = read_field (&text);
  if (first.digits == 0 || !joint || second.digits == 0)
    return false;
  if (!*text)
    return first.digits == YEAR_DIGITS && joint != '.'
           && read_month_or_winter (first.value, second, date);

  if (read_joint (&text) != joint)
    return false;
  Field third = read_field (&text);
  if (*text && !((*text == 'T' || *text == ' ') && g_ascii_isdigit (text[1]) && strchr (text, ':')))
    return false;
  if (first.digits < YEAR_DIGITS)
    return third.digits == YEAR_DIGITS
           && read_with_year_last (first.value, second.value, third.value, joint, date);
  *date = (SkDate){ first.value, second.value, third.value, SK_ORDER_YEAR_FIRST };
  return exists (date->year, date->month, date->day);
}

double
sk_date_count_days (SkDate date)
{
  GDate day;
  g_date_clear (&day, 1);
  g_date_set_dmy (&day, (GDateDay) date.day, (GDateMonth) date.month, (GDateYear) date.year);
  return g_date_get_julian (&day);
}
