package dev.residuum.core.formula;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Cuts a formula into numbers, names and signs, reading typographic signs as their plain twins. */
final class Tokens {
    enum Kind {
        NUMBER,
        NAME,
        SIGN,
        END
    }

    /** A token, and its position counted from 1. */
    record Token(Kind kind, String text, int position) {}

    private static final Pattern NUMBER = Pattern.compile("(?:[0-9]++\\.?+[0-9]*+|\\.[0-9]++)(?:[eE][-+−]?[0-9]++)?");
    private static final Pattern NAME = Pattern.compile("[\\p{L}_&&[^π]][\\p{L}0-9_]*+");
    private static final Pattern SIGN = Pattern.compile("\\*\\*|<=|>=|==|!=|&&|\\|\\||[-+*/^<>!(),=\\[\\]∇∂]");
    private static final String SUPERSCRIPTS = "⁰¹²³⁴⁵⁶⁷⁸⁹⁻";
    private static final Pattern EXPONENT = Pattern.compile("⁻?[⁰¹²³⁴⁵⁶⁷⁸⁹]++");
    private static final Map<Character, String> TYPOGRAPHIC =
            Map.of('−', "-", '–', "-", '×', "*", '·', "*", '⋅', "*", '÷', "/", '≤', "<=", '≥', ">=", '≠', "!=");

    static final String LAPLACIAN = "Δ";

    private Tokens() {}

    /** Δ is a letter too. It is the Laplacian wherever it does not belong to a name that is defined. */
    static List<Token> of(String text, Predicate<String> isDefined) {
        List<Token> tokens = new ArrayList<>();
        for (Token token : of(text)) {
            if (token.kind != Kind.NAME || !token.text.contains(LAPLACIAN) || isDefined.test(token.text)) {
                tokens.add(token);
                continue;
            }
            Matcher piece = Pattern.compile("Δ|[^Δ]+").matcher(token.text);
            while (piece.find()) {
                tokens.add(new Token(
                        piece.group().equals(LAPLACIAN) ? Kind.SIGN : Kind.NAME,
                        piece.group(),
                        token.position + piece.start()));
            }
        }
        return tokens;
    }

    static boolean isName(String text) {
        return NAME.matcher(text).matches();
    }

    static List<Token> of(String text) {
        List<Token> tokens = new ArrayList<>();
        Matcher matcher = NUMBER.matcher(text);
        int at = 0;
        while (at < text.length()) {
            char c = text.charAt(at);
            int position = at + 1;
            matcher.region(at, text.length());
            if (Character.isWhitespace(c) || Character.isSpaceChar(c) || Character.getType(c) == Character.FORMAT) {
                at++;
            } else if (TYPOGRAPHIC.containsKey(c)) {
                tokens.add(new Token(Kind.SIGN, TYPOGRAPHIC.getOrDefault(c, ""), position));
                at++;
            } else if (c == '∆') {
                tokens.add(new Token(Kind.SIGN, LAPLACIAN, position));
                at++;
            } else if (c == 'π') {
                tokens.add(new Token(Kind.NAME, "pi", position));
                at++;
            } else {
                if (matcher.usePattern(NUMBER).lookingAt()) {
                    tokens.add(new Token(Kind.NUMBER, matcher.group().replace('−', '-'), position));
                } else if (matcher.usePattern(NAME).lookingAt()) {
                    tokens.add(new Token(Kind.NAME, matcher.group(), position));
                } else if (matcher.usePattern(SIGN).lookingAt()) {
                    tokens.add(new Token(Kind.SIGN, matcher.group().replace("**", "^"), position));
                } else if (matcher.usePattern(EXPONENT).lookingAt()) {
                    StringBuilder digits = new StringBuilder();
                    matcher.group()
                            .chars()
                            .forEach(raised -> digits.append("0123456789-".charAt(SUPERSCRIPTS.indexOf(raised))));
                    tokens.add(new Token(Kind.SIGN, "^", position));
                    tokens.add(new Token(Kind.NUMBER, digits.toString(), position));
                } else {
                    String remedy =
                            "&|".indexOf(c) >= 0 ? "Write '" + c + c + "'." : "Remove it; group with round brackets.";
                    throw new FormulaException("Unexpected '" + Character.toString(text.codePointAt(at))
                            + "' at position " + position + ". " + remedy);
                }
                at = matcher.end();
            }
        }
        tokens.add(new Token(Kind.END, "", text.length() + 1));
        return tokens;
    }
}
