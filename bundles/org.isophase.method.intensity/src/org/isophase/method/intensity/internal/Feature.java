package org.isophase.method.intensity.internal;

/**
 * What is compared of two scans. Earlier ones are preferred unless a later one does clearly better.
 */
enum Feature {
  /** The values themselves. A strong edge casts no halo over the faint texture beside it. */
  BRIGHTNESS("The scans' brightness was compared."),

  /** The values less their local mean, which takes shading with it. */
  DETAIL("The scans are shaded differently, so their fine detail was compared."),

  /** The detail of the {@link EdgeStrength}, which holds across contrasts. */
  EDGES("The contrasts differ, so the strengths of edges were compared.");

  private final String note;

  Feature(String note) {
    this.note = note;
  }

  /** A sentence for the evidence. */
  String note() {
    return note;
  }
}
