package org.isophase.verdict;

import org.isophase.api.Model;
import org.isophase.api.Verdict;
import org.isophase.registration.search.Agreement;
import org.isophase.verdict.internal.BlockCheck;
import org.isophase.verdict.internal.BlockScales;
import org.isophase.verdict.internal.Findings;

/**
 * The verdict's check of blocks, for images that are too large to be judged whole.
 *
 * @param blocks pooled from parts of the overlap, with their places and offsets in the fixed space
 * @param spacing of the voxels on which they were matched
 */
public record BlockVerdict(Agreement blocks, double spacing) {
  /** The doubts and figures that a pair in memory would get for these blocks. */
  public Verdict of(Model model, String unit) {
    var findings = new Findings(unit);
    new BlockCheck(BlockScales.at(spacing, blocks), model, spacing, true).examine(findings);
    return findings.verdict();
  }
}
