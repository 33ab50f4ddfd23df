package dev.residuum.format;

import java.awt.image.BufferedImage;
import java.awt.image.ColorModel;
import java.awt.image.IndexColorModel;
import java.awt.image.Raster;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.util.List;
import java.util.function.DoubleConsumer;
import javax.imageio.ImageIO;
import javax.imageio.ImageReader;
import javax.imageio.stream.ImageInputStream;
import javax.imageio.stream.MemoryCacheImageInputStream;

/** Reads a picture as grey levels from 0 (black) to 1, laid on white where it is transparent. */
final class PictureReader {
    /** The weights of red and blue in luma, by ITU-R BT.601. */
    private static final double RED = 0.299;

    private static final double BLUE = 0.114;

    private PictureReader() {}

    /** The pixels, once the header has shown that they are within the allowance. */
    static BufferedImage decode(byte[] bytes, String format, DoubleConsumer pixels) throws IOException {
        ImageReader reader = ImageIO.getImageReadersByFormatName(format).next();
        try (ImageInputStream in = new MemoryCacheImageInputStream(new ByteArrayInputStream(bytes)) {
            /** Knowing this, the decoder checks a header's counts before it allocates for them. */
            @Override
            public long length() {
                return bytes.length;
            }
        }) {
            reader.setInput(in, true, true);
            pixels.accept((double) reader.getWidth(0) * reader.getHeight(0));
            return reader.read(0);
        } finally {
            reader.dispose();
        }
    }

    static Contents read(byte[] bytes, String format, Allowance allowance) throws IOException {
        BufferedImage image = decode(bytes, format, pixels -> allowance.take(pixels, 1));
        int width = image.getWidth();
        int height = image.getHeight();
        double[] values = new double[width * height];
        Raster raster = image.getRaster();
        ColorModel model = image.getColorModel();
        double[] samples = new double[Math.max(4, raster.getNumBands())];
        for (int i = 0; i < values.length; i++) {
            values[i] = grey(model, raster.getPixel(i % width, height - 1 - i / width, samples));
        }
        return new Contents(format, List.of(Variable.bare("grey", new NumberArray(new int[] {height, width}, values))));
    }

    /** The samples are taken as they are stored; Java's own conversion would put a grey picture through a gamma curve. */
    private static double grey(ColorModel model, double[] samples) {
        boolean coloured = model.getNumColorComponents() >= 3;
        int argb = model instanceof IndexColorModel palette ? palette.getRGB((int) samples[0]) : 0;
        for (int band = 0; band < Math.min(4, model.getNumComponents()); band++) {
            samples[band] = model instanceof IndexColorModel
                    ? (argb >>> (band == 3 ? 24 : 16 - 8 * band) & 255) / 255.0
                    : samples[band] / (Math.scalb(1.0, model.getComponentSize(band)) - 1);
        }
        double level =
                coloured ? samples[1] + RED * (samples[0] - samples[1]) + BLUE * (samples[2] - samples[1]) : samples[0];
        double opacity = model.hasAlpha() ? samples[coloured ? 3 : 1] : 1;
        return level * opacity + (1 - opacity);
    }
}
