#include "engine/step/stop.h"

#include "engine/base/error.h"

const char *
sk_stop_describe (SkStop stop)
{
  static const char *const PHRASES[] = {
    [SK_STOP_NONE] = N_ ("goes on"),
    [SK_STOP_IDLE] = N_ ("is not computed"),
    [SK_STOP_ESCAPED] = N_ ("escapes"),
    [SK_STOP_OVERFLOW] = N_ ("blows up"),
    [SK_STOP_UNDEFINED] = N_ ("reaches a point where the equations have no value"),
    [SK_STOP_STALLED] = N_ ("stalls on a vanishing step"),
    [SK_STOP_EXHAUSTED] = N_ ("changes too fast to follow"),
    [SK_STOP_TIMING] = N_ ("meets an impulse or a mean that lies outside its season"),
    [SK_STOP_BAD_DELAY] = N_ ("meets a negative delay"),
    [SK_STOP_ENDLESS] = N_ ("runs into endless impulses"),
    [SK_STOP_NO_RETURN] = N_ ("gives up returning to the section"),
  };
  return _ (PHRASES[stop]);
}
