package xmlsyl;

import java.io.IOException;

/** Input is damaged, needs a dictionary or a base, or passes a limit. The message names the cause. */
public final class XmlsylException extends IOException {
    private static final long serialVersionUID = 1L;

    XmlsylException(String message) {
        super(message);
    }
}
