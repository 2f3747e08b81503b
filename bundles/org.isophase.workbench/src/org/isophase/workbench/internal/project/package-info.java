/** The workbench's projects and their files. */
@NullMarked
package org.isophase.workbench.internal.project;

import org.jspecify.annotations.NullMarked;
