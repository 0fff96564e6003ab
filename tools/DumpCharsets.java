import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.Charset;
import java.nio.charset.CharsetDecoder;
import java.nio.charset.CoderResult;
import java.nio.charset.StandardCharsets;
import java.util.HexFormat;

/**
 * Prints each of Java's character sets for tools/foreign_names.py: its names, a tab, and its codes of one and two bytes
 * as CODE=UTF8 in hexadecimal.
 */
class DumpCharsets {
    public static void main(String[] arguments) {
        for (Charset charset : Charset.availableCharsets().values()) {
            StringBuilder line = new StringBuilder(charset.name() + " " + String.join(" ", charset.aliases()) + "\t");
            CharsetDecoder decoder = charset.newDecoder();
            for (int lead = 0; lead <= 0xFF; lead++) {
                boolean isLead = append(line, decoder, (byte) lead);
                for (int trail = 0; isLead && trail <= 0xFF; trail++) {
                    append(line, decoder, (byte) lead, (byte) trail);
                }
            }
            System.out.println(line);
        }
    }

    /** Returns whether the code is only the start of a longer one. */
    private static boolean append(StringBuilder line, CharsetDecoder decoder, byte... code) {
        CharBuffer text = CharBuffer.allocate(8);
        CoderResult result = decoder.reset().decode(ByteBuffer.wrap(code), text, false);
        if (result.isError() || text.position() == 0) {
            return !result.isError();
        }
        byte[] utf8 = text.flip().toString().getBytes(StandardCharsets.UTF_8);
        line.append(HexFormat.of().formatHex(code)).append('=').append(HexFormat.of().formatHex(utf8)).append(' ');
        return false;
    }
}
