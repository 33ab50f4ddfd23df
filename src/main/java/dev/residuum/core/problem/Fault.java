package dev.residuum.core.problem;

/** One thing wrong with a request: where it is, as a JSON pointer, and its cause and remedy. */
public record Fault(String pointer, String message) {}
