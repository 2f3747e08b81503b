package org.isophase.workbench.internal.state;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.isophase.api.Plot;
import org.isophase.results.StoredResult;
import org.isophase.workbench.internal.project.Run;

/**
 * The result folder that a document was opened from.
 *
 * @param hints the folders in which its inputs were sought
 * @param located those that the user has pointed to, by their roles
 * @param missing those inputs that were not found
 * @param motion of a stabilized series
 * @param doubtMap the result's own map of doubt
 */
public record Origin(
    StoredResult result,
    List<Run.Finding> findings,
    List<Path> hints,
    Map<String, Path> located,
    List<StoredResult.Input> missing,
    List<Plot> motion,
    Optional<DoubtMap> doubtMap) {}
