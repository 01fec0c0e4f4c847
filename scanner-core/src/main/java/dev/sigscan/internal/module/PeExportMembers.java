package dev.sigscan.internal.module;

import static dev.sigscan.internal.module.ValueType.Scalar.INTEGER;

import dev.sigscan.internal.executable.pe.PeExports.Export;
import dev.sigscan.internal.executable.pe.YaraPeView;
import java.io.IOException;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What the {@code pe} module says about exports. */
final class PeExportMembers {
  private PeExportMembers() {}

  static void addTo(ModuleSchema<YaraPeView> schema) {
    ModuleSchema<Export> export =
        new ModuleSchema<Export>()
            .integer("offset", Export::offset)
            .string("name", Export::name)
            .string("forward_name", Export::forward)
            .integer("ordinal", Export::ordinal);
    schema
        .integer("number_of_exports", pe -> pe.exports().functions().size())
        .string("dll_name", pe -> pe.exports().libraryName())
        .integer("export_timestamp", pe -> pe.exports().timestamp())
        .array("export_details", export, pe -> pe.exports().functions());
    for (String type : List.of("(s)", "(i)", "(r)")) {
      schema
          .define("exports" + type, INTEGER, (pe, a) -> index(pe, a) != null)
          .define("exports_index" + type, INTEGER, PeExportMembers::index);
    }
  }

  private static @Nullable Integer index(YaraPeView pe, CallArguments arguments)
      throws IOException {
    List<Export> exports = pe.exports().functions();
    for (int i = 0; i < exports.size(); i++) {
      if (PeFunctionQuery.matches(
          arguments.values().get(0), exports.get(i).name(), exports.get(i).ordinal())) {
        return i;
      }
    }
    return null;
  }
}
