/** What a file says of an image beyond its grid and its numbers, such as what its values mean. */
@NullMarked
package org.isophase.image.metadata;

import org.jspecify.annotations.NullMarked;
