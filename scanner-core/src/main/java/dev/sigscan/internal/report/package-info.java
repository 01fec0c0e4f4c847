/** What a scan notes on its way to a report: limits, alerts and timings. */
@NullMarked
package dev.sigscan.internal.report;

import org.jspecify.annotations.NullMarked;
