#include "engine/scene/crew.h"

typedef struct {
  SkHireFunc *hire;
  void *task;
  SkQueue *queue;
  SkHand *hand; /* while it works */
  bool is_done;
} Member;

struct SkCrew {
  GPtrArray *queues;
  GArray *members;
  size_t count; /* of all items */
  gint64 deadline;
};

static void
dismiss (void *data)
{
  Member *member = data;
  if (member->hand)
    member->hand->free (member->hand);
  *member = (Member){ .is_done = true };
}

SkCrew *
sk_crew_new (void)
{
  SkCrew *crew = g_new (SkCrew, 1);
  *crew = (SkCrew){ g_ptr_array_new_with_free_func (g_free),
                    g_array_new (false, false, sizeof (Member)) };
  g_array_set_clear_func (crew->members, dismiss);
  return crew;
}

void
sk_crew_free (SkCrew *crew)
{
  g_array_unref (crew->members);
  g_ptr_array_unref (crew->queues);
  g_free (crew);
}

void
sk_crew_add (SkCrew *crew, SkHireFunc *hire, void *task, size_t count, size_t hands)
{
  Member member = { hire, task, g_new0 (SkQueue, 1) };
  member.queue->count = count;
  g_ptr_array_add (crew->queues, member.queue);
  crew->count += count;
  for (size_t i = 0; i < MIN (hands, count); i++)
    g_array_append_val (crew->members, member);
}

/* Each member gets a turn however late it comes, or the items that it holds would never be done. */
static void
work (size_t index, void *data)
{
  const SkCrew *crew = data;
  Member *member = &g_array_index (crew->members, Member, index);
  if (!member->hand)
    member->hand = member->hire (member->task, member->queue);
  do
    member->is_done = !member->hand->advance (member->hand);
  while (!member->is_done && g_get_monotonic_time () < crew->deadline);
}

/* Members take turns at going first, so that they share a thread fairly if they must. */
bool
sk_crew_advance (SkCrew *crew, SkPool *pool, gint64 spell)
{
  GArray *members = crew->members;
  crew->deadline = g_get_monotonic_time () + spell;
  sk_pool_for (pool, members->len, work, crew);
  for (guint i = members->len; i-- > 0;)
    if (g_array_index (members, Member, i).is_done)
      g_array_remove_index (members, i);
  for (guint i = 1; i < members->len; i++) {
    Member kept = g_array_index (members, Member, i);
    g_array_index (members, Member, i) = g_array_index (members, Member, i - 1);
    g_array_index (members, Member, i - 1) = kept;
  }
  return members->len > 0;
}

size_t
sk_crew_count_done (const SkCrew *crew)
{
  size_t done = 0;
  for (size_t i = 0; i < crew->queues->len; i++)
    done += atomic_load (&((SkQueue *) crew->queues->pdata[i])->done);
  return done;
}

double
sk_crew_get_progress (const SkCrew *crew)
{
  return crew->count ? (double) sk_crew_count_done (crew) / (double) crew->count : 1;
}
