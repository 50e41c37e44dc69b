#include "engine/lang/system.h"

#include "engine/lang/derivative.h"
#include "engine/lang/kernel.h"

SkSystem *
sk_system_new (const SkGraph *base)
{
  SkSystem *system = g_new0 (SkSystem, 1);
  system->graph = sk_graph_new (base);
  system->variables = g_array_new (false, false, sizeof (SkVariable));
  system->events = g_array_new (false, false, sizeof (SkEvent));
  system->escape = sk_graph_constant (system->graph, 0);
  return system;
}

void
sk_system_free (SkSystem *system)
{
  for (size_t i = 0; i < system->events->len; i++)
    g_array_unref (sk_system_event (system, i)->changes);
  g_array_unref (system->events);
  g_array_unref (system->variables);
  sk_graph_free (system->graph);
  g_free (system);
}

const SkNode *
sk_system_add_variable (SkSystem *system, SkVariable variable)
{
  g_array_append_val (system->variables, variable);
  return sk_graph_leaf (system->graph, SK_OP_VARIABLE, system->variables->len - 1);
}

GArray *
sk_system_add_event (SkSystem *system, const SkNode *phase, bool is_impulse)
{
  SkEvent event = { phase, g_array_new (false, false, sizeof (SkChange)), is_impulse };
  g_array_append_val (system->events, event);
  return event.changes;
}

static SkSystem *
extend (const SkSystem *base)
{
  SkSystem *system = sk_system_new (base->graph);
  system->continuous = base->continuous;
  system->dimension = base->dimension;
  system->n_parameters = base->n_parameters;
  system->period = base->period;
  system->escape = base->escape;
  g_array_append_vals (system->variables, base->variables->data, base->variables->len);
  for (size_t i = 0; i < base->events->len; i++) {
    const SkEvent *event = sk_system_event (base, i);
    g_array_append_vals (sk_system_add_event (system, event->phase, event->is_impulse),
                         event->changes->data, event->changes->len);
  }
  return system;
}

static void
add_tangent (SkSystem *system, const SkSystem *base)
{
  size_t n = base->variables->len;
  size_t first = system->variables->len;
  g_autofree SkDirection *direction = g_new (SkDirection, n);
  for (size_t i = 0; i < n; i++)
    direction[i] = (SkDirection){
      sk_graph_leaf (system->graph, SK_OP_VARIABLE, i),
      sk_system_add_variable (system, (SkVariable){ .kind = SK_VARIABLE_TANGENT }),
    };

  for (size_t i = 0; i < n; i++)
    sk_graph_differentiate (system->graph, &sk_system_variable (base, i)->motion, 1, direction, n,
                            &sk_system_variable (system, first + i)->motion);
  for (size_t e = 0; e < base->events->len; e++) {
    const GArray *changes = sk_system_event (base, e)->changes;
    for (size_t i = 0; i < changes->len; i++) {
      const SkChange *change = &g_array_index (changes, SkChange, i);
      SkChange linear = { .variable = first + change->variable };
      sk_graph_differentiate (system->graph, &change->value, 1, direction, n, &linear.value);
      g_array_append_val (sk_system_event (system, e)->changes, linear);
    }
  }
}

SkSystem *
sk_system_new_tangent (const SkSystem *system, size_t count)
{
  SkSystem *tangent = extend (system);
  for (size_t j = 0; j < count; j++)
    add_tangent (tangent, system);
  return tangent;
}

/* Through the kernel, as the C library's functions differ from one machine to the next. */
static void
convert (const SkSystem *system, SkOp op, const double *from, double *to)
{
  for (size_t i = 0; i < system->dimension; i++) {
    to[i] = from[i];
    if (sk_system_variable (system, i)->kind == SK_VARIABLE_LOGARITHM)
      sk_kernel_for (1)->run (&(SkInstruction){ .op = op }, 1, &to[i], 1, 1);
  }
}

void
sk_system_to_coordinates (const SkSystem *system, const double *state, double *coordinates)
{
  convert (system, SK_OP_LN, state, coordinates);
}

void
sk_system_to_state (const SkSystem *system, const double *coordinates, double *state)
{
  convert (system, SK_OP_EXP, coordinates, state);
}
