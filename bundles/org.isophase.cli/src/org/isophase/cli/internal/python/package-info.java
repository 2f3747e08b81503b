/** The front end behind the Python package: requests come through a pipe, and arrays in files. */
@NullMarked
package org.isophase.cli.internal.python;

import org.jspecify.annotations.NullMarked;
