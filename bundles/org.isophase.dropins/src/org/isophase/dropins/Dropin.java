package org.isophase.dropins;

import java.nio.file.Path;

/**
 * A third-party bundle that is in use.
 *
 * @param name its symbolic name and version
 */
public record Dropin(Path jar, String name) {}
