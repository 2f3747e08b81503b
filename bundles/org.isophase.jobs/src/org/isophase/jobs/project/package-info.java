/**
 * What the workbench keeps: two images, a starting pose, and runs that can be exported at any time.
 */
@NullMarked
package org.isophase.jobs.project;

import org.jspecify.annotations.NullMarked;
