package org.isophase.format.tiff.internal;

import java.nio.file.Path;

/**
 * Where the pixels of one slice of one channel lie.
 *
 * @param page counts all of the file's directories
 * @param behind how many planes lie between the page's own pixels and these, in a file that has one
 *     directory for all
 * @param sample the first of the page's samples that belongs to it
 */
record PlaneLocation(Path file, int page, int behind, int sample) {}
