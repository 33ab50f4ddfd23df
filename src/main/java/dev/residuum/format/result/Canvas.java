package dev.residuum.format.result;

import java.awt.image.BufferedImage;
import java.io.IOException;
import java.io.OutputStream;
import java.text.Normalizer;
import javax.imageio.ImageIO;
import javax.imageio.stream.MemoryCacheImageOutputStream;

/** Pixels, lines and labels. It has a small font of its own, since a headless JVM may have none. */
final class Canvas {
    static final int INK = 0x30343a;
    static final int LETTER_WIDTH = 12;
    static final int LETTER_HEIGHT = 14;

    private static final String LETTERS =
            "ABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789abcdefghijklmnopqrstuvwxyz.-+=_,αβγδεζηθικλμνξπρστυφχψω?";
    /** Seven rows of five dots for each letter, a base-32 digit a row. */
    private static final String[] DOTS =
            ("ehhvhhh uhhuhhu ehggghe uhhhhhu vgguggv vgguggg ehgnhhf hhhvhhh e44444e 72222ic hikokih ggggggv hrllhhh hhpljhh ehhhhhe uhhuggg ehhhlid uhhukih fgge11u v444444 hhhhhhe hhhhha4 hhhllrh hha4ahh hha4444 v1248gv "
                            + "ehjlphe 4c4444e eh1248v v2421he 26aiv22 vgu11he 68guhhe v124888 ehhehhe ehhf12c 00e1fhf ggmphhu 00egghe 11djhhf 00ehvge 698s888 0fhhf1e ggmphhh 40c444e "
                            + "20622ic ggikoki c44444e 00qllhh 00mphhh 00ehhhe 00uhugg 00djf11 00mpggg 00ege1u 88s8896 00hhhjd 00hhha4 00hhlla 00ha4ah 00hhf1e 00v248v 00000cc 000v000 044v440 00v0v00 000000v 0000c48 "
                            + "00diiid cisiisg 0hha444 e84ehhe 00fgegf u48ge16 0mphh11 ehhvhhe 0044452 00ikoki 844aahh 0iiitgg 00hhiko u868e16 00vaaa9 0ehhugg 00fiiic 00v4452 00ihhhe 4elle44 0ha4ahh 4llle44 00ahlla eh12404")
                    .split(" ", -1);

    private final BufferedImage image;

    Canvas(int width, int height) {
        image = new BufferedImage(width, height, BufferedImage.TYPE_INT_RGB);
        fill(0, 0, width, height, 0xffffff);
    }

    void fill(int x, int y, int width, int height, int colour) {
        for (int j = Math.max(0, y); j < Math.min(image.getHeight(), y + height); j++) {
            for (int i = Math.max(0, x); i < Math.min(image.getWidth(), x + width); i++) {
                image.setRGB(i, j, colour);
            }
        }
    }

    void frame(int x, int y, int width, int height) {
        fill(x - 1, y - 1, width + 2, 1, INK);
        fill(x - 1, y + height, width + 2, 1, INK);
        fill(x - 1, y, 1, height, INK);
        fill(x + width, y, 1, height, INK);
    }

    void line(int x0, int y0, int x1, int y1, int colour) {
        int steps = Math.max(1, Math.max(Math.abs(x1 - x0), Math.abs(y1 - y0)));
        for (int s = 0; s <= steps; s++) {
            fill(x0 + (x1 - x0) * s / steps - 1, y0 + (y1 - y0) * s / steps - 1, 2, 2, colour);
        }
    }

    /** Writes text whose middle is at height y; the anchor runs from 0 (it starts at x) to 1 (it ends there). */
    void text(String given, int x, int y, double anchor) {
        // Letters lose their accents, and variants such as ϑ and µ become the plain Greek ones.
        String text = Normalizer.normalize(given, Normalizer.Form.NFKD)
                .replaceAll("\\p{M}", "")
                .replace('ο', 'o');
        int left = x - (int) (anchor * LETTER_WIDTH * text.length());
        for (int c = 0; c < text.length(); c++) {
            int exact = LETTERS.indexOf(text.charAt(c));
            int letter = exact >= 0 ? exact : LETTERS.indexOf(Character.toLowerCase(text.charAt(c)));
            for (int dot = 0; dot < 35 && text.charAt(c) != ' '; dot++) {
                if ((Character.digit(DOTS[letter < 0 ? DOTS.length - 1 : letter].charAt(dot / 5), 32) >> (4 - dot % 5)
                                & 1)
                        == 1) {
                    fill(left + c * LETTER_WIDTH + 2 * (dot % 5), y - LETTER_HEIGHT / 2 + 2 * (dot / 5), 2, 2, INK);
                }
            }
        }
    }

    void write(OutputStream out) throws IOException {
        try (MemoryCacheImageOutputStream stream = new MemoryCacheImageOutputStream(out)) {
            ImageIO.write(image, "png", stream);
        }
    }
}
