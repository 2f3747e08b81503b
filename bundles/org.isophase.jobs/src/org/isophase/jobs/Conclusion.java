package org.isophase.jobs;

import java.nio.file.Path;
import java.util.Map;
import java.util.Optional;

/**
 * What a job on many images tells its user.
 *
 * @param facts short labelled lines, in order
 * @param image the image that it wrote, if any
 */
public record Conclusion(Verdict verdict, Map<String, String> facts, Optional<Path> image) {}
