/** OLE2 compound files: older Office documents, Outlook messages and installers. */
@NullMarked
package dev.sigscan.internal.format.office.ole;

import org.jspecify.annotations.NullMarked;
