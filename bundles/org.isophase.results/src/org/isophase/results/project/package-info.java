/** The workbench's projects and their files. */
@NullMarked
package org.isophase.results.project;

import org.jspecify.annotations.NullMarked;
