#include "engine/lang/tape.h"

/* Where a node's value lives, and for how long. */
typedef struct {
  uint32_t row;
  bool placed;
  bool reusable; /* the row is free again after the last use */
  size_t uses_left;
} Home;

typedef struct {
  SkTape *tape;
  Home *homes; /* by node id */
  GArray *free_rows;
} Writer;

static uint32_t
take_row (Writer *writer, bool reusable)
{
  GArray *free_rows = writer->free_rows;
  if (!reusable || free_rows->len == 0)
    return (uint32_t) writer->tape->n_rows++;

  uint32_t row = g_array_index (free_rows, uint32_t, free_rows->len - 1);
  g_array_set_size (free_rows, free_rows->len - 1);
  return row;
}

static uint32_t
place_leaf (Writer *writer, const SkNode *leaf)
{
  SkTape *tape = writer->tape;
  if (leaf->op == SK_OP_TIME)
    return 0;
  if (leaf->op == SK_OP_VARIABLE)
    return (uint32_t) (tape->first_variable + leaf->index);
  if (leaf->op == SK_OP_PARAMETER)
    return (uint32_t) (tape->first_parameter + leaf->index);

  SkTapeConstant constant = { take_row (writer, false), leaf->value };
  g_array_append_val (tape->constants, constant);
  return constant.row;
}

static void
emit (SkTape *tape, const SkNode *node, SkInstruction instruction)
{
  g_array_append_val (node->varies ? tape->body : tape->prologue, instruction);
}

static void
write_operation (Writer *writer, const SkNode *node)
{
  SkInstruction instruction = { .op = node->op };
  for (int i = 0; i < sk_op_arity (node->op); i++) {
    Home *operand = &writer->homes[node->operands[i]->id];
    instruction.operands[i] = operand->row;
    if (--operand->uses_left == 0 && operand->reusable)
      g_array_append_val (writer->free_rows, operand->row);
  }

  Home *home = &writer->homes[node->id];
  if (!home->placed) {
    home->reusable = node->varies;
    home->row = take_row (writer, home->reusable);
  }
  instruction.result = home->row;
  emit (writer->tape, node, instruction);
}

static void
write_nodes (Writer *writer, const GPtrArray *sorted)
{
  for (size_t i = 0; i < sorted->len; i++) {
    const SkNode *node = sorted->pdata[i];
    for (int j = 0; j < sk_op_arity (node->op); j++)
      writer->homes[node->operands[j]->id].uses_left++;
  }
  for (size_t i = 0; i < sorted->len; i++) {
    const SkNode *node = sorted->pdata[i];
    if (sk_op_arity (node->op) == 0)
      writer->homes[node->id].row = place_leaf (writer, node);
    else
      write_operation (writer, node);
  }
}

SkTape *
sk_tape_new (const SkGraph *graph, SkSignature signature)
{
  SkTape *tape = g_new0 (SkTape, 1);
  tape->first_variable = 1;
  tape->first_parameter = tape->first_variable + signature.n_variables;
  tape->first_result = tape->first_parameter + signature.n_parameters;
  tape->n_rows = tape->first_result + signature.n_results;
  tape->constants = g_array_new (false, false, sizeof (SkTapeConstant));
  tape->prologue = g_array_new (false, false, sizeof (SkInstruction));
  tape->body = g_array_new (false, false, sizeof (SkInstruction));

  g_autoptr (GPtrArray) sorted = sk_graph_sort (graph, signature.results, signature.n_results);
  g_autoptr (GArray) free_rows = g_array_new (false, false, sizeof (uint32_t));
  g_autofree Home *homes = g_new0 (Home, sk_graph_size (graph));

  /* A result is computed straight into its row. Leaves and repeats are copied there afterwards. */
  for (size_t i = 0; i < signature.n_results; i++)
    homes[signature.results[i]->id] =
        (Home){ .row = (uint32_t) (tape->first_result + i), .placed = true };
  write_nodes (&(Writer){ tape, homes, free_rows }, sorted);
  for (size_t i = 0; i < signature.n_results; i++) {
    const SkNode *result = signature.results[i];
    uint32_t row = (uint32_t) (tape->first_result + i);
    if (homes[result->id].row != row)
      emit (tape, result, (SkInstruction){ SK_OP_COPY, row, { homes[result->id].row } });
  }
  return tape;
}

void
sk_tape_free (SkTape *tape)
{
  g_array_unref (tape->constants);
  g_array_unref (tape->prologue);
  g_array_unref (tape->body);
  g_free (tape);
}
