/** The HTTP face: controllers, event streams, error replies and access. */
@NullMarked
package dev.residuum.web;

import org.jspecify.annotations.NullMarked;
