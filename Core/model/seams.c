/* What a model tells of its contacts. */
#include "model/steps.h"
#include "source/fault.h"
#include "support/mentions.h"

#include <stdio.h>

static const char *const reasons[HC_OBSTACLE_COUNT] = {
    [HC_CRACK] = "the file lists both sides as boundary, which makes a crack",
    [HC_MEANT_CONTACT] = "the file lists a contact interface",
    [HC_GAP] = "the gap is wider than the seam tolerance",
    [HC_ASKEW] = "the sides lie on each other, but not along their axes from end to end",
    [HC_MANY_SHEETS] = "more than two sides meet",
    [HC_FOLDED] = "the patches overlap",
    [HC_ONE_SIDED] = "the model could not be oriented, like a Moebius strip",
    [HC_ENTANGLED] = "its corners do not agree with those of the seams round it"};

static hcmap_seam_kind kind_of(const hc_contact *contact) {
  return contact->has_gap                                                 ? HCMAP_SEAM_GAP
         : contact->obstacle == HC_ASKEW || !hc_contact_is_whole(contact) ? HCMAP_SEAM_PARTIAL
         : !contact->is_even        ? HCMAP_SEAM_REPARAMETRISED
         : contact->has_other_knots ? HCMAP_SEAM_OTHER_KNOTS
                                    : HCMAP_SEAM_MATCHING;
}

/* The contacts with one obstacle. Of those with none, only the ones with a gap. */
typedef struct tally {
  hc_mentions patches;
  const int32_t *last; /* the pair that was last mentioned */
  double gap;
} tally;

static hcmap_status warn_of_obstacles(hcmap_model *model, tally *tallies, hc_origin origin,
                                      hcmap_error *error) {
  char text[sizeof error->message] = "";
  for (int obstacle = HC_ASKEW; obstacle < HC_OBSTACLE_COUNT; obstacle++) {
    const size_t used = strlen(text);
    if (tallies[obstacle].patches.count)
      (void)snprintf(text + used, sizeof text - used, "%s between %s (%s)", used ? ";" : "",
                     hc_mentions_finish(&tallies[obstacle].patches), reasons[obstacle]);
  }
  if (!*text)
    return HCMAP_OK;
  return HC_WARN_AT(&model->warnings, error, origin,
                    "sides that touch cannot be glued and stay a boundary%s; level sets end there, "
                    "and Spline Wireframe shows where with Lines=Seams",
                    text);
}

/* To two digits, and with room for the gaps that samples have missed. */
static double tolerance_for(double share) {
  const double unit = pow(10, floor(log10(share)) - 1);
  return ceil(1.1 * share / unit) * unit;
}

static hcmap_status warn_of_gaps(hcmap_model *model, tally *bridged, tally *open, hc_origin origin,
                                 hcmap_error *error) {
  if (bridged->patches.count)
    HC_TRY(HC_WARN_AT(&model->warnings, error, origin,
                      "a gap of up to %.2g (%.2g of the diagonal) is bridged between %s; results "
                      "there are off by as much, unless the patches are saved without it",
                      bridged->gap, bridged->gap / model->diagonal,
                      hc_mentions_finish(&bridged->patches)));
  if (!open->patches.count)
    return HCMAP_OK;
  return HC_WARN_AT(&model->warnings, error, origin,
                    "sides nearly meet, with a gap of up to %.2g (%.2g of the diagonal), and are "
                    "left apart between %s; to glue them, set SeamTolerance (seam_tolerance) to %g",
                    open->gap, open->gap / model->diagonal, hc_mentions_finish(&open->patches),
                    tolerance_for(open->gap / model->diagonal));
}

hcmap_status hc_describe_seams(hcmap_model *model, hc_origin origin, hcmap_error *error) {
  model->seams = hc_allocate(model->contacts.count, sizeof *model->seams);
  if (!model->seams)
    return HC_NO_MEMORY(error);
  tally tallies[HC_OBSTACLE_COUNT] = {0};
  for (int64_t i = 0; i < model->contacts.count; i++) {
    const hc_contact *contact = &model->contacts.items[i];
    const int32_t *patch = contact->interface.patch;
    const int32_t *side = contact->interface.side;
    model->seams[i] = (hcmap_seam){{patch[0], patch[1]},
                                   {side[0], side[1]},
                                   kind_of(contact),
                                   contact->gap,
                                   contact->obstacle == HC_NO_OBSTACLE,
                                   reasons[contact->obstacle]};
    for (int end = 0; end < 2 && hc_contact_needs_joint(contact); end++)
      model->patches[patch[end]].joined |= 1U << side[end];
    tally *own = &tallies[contact->obstacle];
    if (contact->obstacle != HC_NO_OBSTACLE || contact->has_gap) {
      if (!own->last || own->last[0] != patch[0] || own->last[1] != patch[1])
        hc_mention_patches(&own->patches, patch[0], patch[1]);
      own->last = patch;
      own->gap = hc_max(own->gap, contact->gap);
    }
  }
  model->widest_gap = tallies[HC_NO_OBSTACLE].gap;
  HC_TRY(warn_of_obstacles(model, tallies, origin, error));
  return warn_of_gaps(model, &tallies[HC_NO_OBSTACLE], &tallies[HC_GAP], origin, error);
}

int64_t hcmap_model_seam_count(const hcmap_model *model) {
  return model->contacts.count;
}

const hcmap_seam *hcmap_model_seam(const hcmap_model *model, int64_t index) {
  return index >= 0 && index < model->contacts.count ? &model->seams[index] : NULL;
}
