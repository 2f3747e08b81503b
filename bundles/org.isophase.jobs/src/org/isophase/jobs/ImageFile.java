package org.isophase.jobs;

import java.nio.file.Path;
import org.isophase.api.format.ImageFormat;
import org.isophase.image.Image;

/** An image and where it came from. */
public record ImageFile(Path path, ImageFormat format, Image image) {}
