package dev.sigscan.internal.module;

import static dev.sigscan.internal.module.ValueType.Scalar.INTEGER;

import dev.sigscan.internal.executable.binary.Struct;
import dev.sigscan.internal.executable.pe.PeResources.Resource;
import dev.sigscan.internal.executable.pe.YaraPeView;
import java.io.IOException;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** What the {@code pe} module says about resources and version information. */
final class PeResourceMembers {
  private PeResourceMembers() {}

  static void addTo(ModuleSchema<YaraPeView> schema) {
    ModuleSchema<Resource> resource =
        new ModuleSchema<Resource>()
            .integer("rva", Resource::address)
            .integer("offset", Resource::offset)
            .integer("length", Resource::size)
            .integer("type", r -> r.type().number())
            .integer("id", r -> r.name().number())
            .integer("language", r -> r.language().number())
            .string("type_string", r -> r.type().text())
            .string("name_string", r -> r.name().text())
            .string("language_string", r -> r.language().text());
    ModuleSchema<Map.Entry<String, String>> pair =
        new ModuleSchema<Map.Entry<String, String>>()
            .string("key", Map.Entry::getKey)
            .string("value", Map.Entry::getValue);
    schema
        .integer("number_of_resources", pe -> pe.resources().size())
        .array("resources", resource, pe -> pe.resources())
        .integer("resource_timestamp", PeResourceMembers::timestamp)
        .structure("resource_version", PeModule.VERSION, PeResourceMembers::version)
        .integer("number_of_version_infos", pe -> pe.versionStrings().size())
        .array("version_info_list", pair, pe -> pe.versionStrings())
        .strings("version_info", PeResourceMembers::versionInfo)
        .define("locale(i)", INTEGER, (pe, a) -> hasLanguage(pe, 0xffff, a.integer(0)))
        .define("language(i)", INTEGER, (pe, a) -> hasLanguage(pe, 0xff, a.integer(0)));
  }

  private static @Nullable Long timestamp(YaraPeView pe) throws IOException {
    Struct header = pe.resourceHeader();
    return header == null ? null : header.u32(4);
  }

  private static PeModule.@Nullable Version version(YaraPeView pe) throws IOException {
    Struct header = pe.resourceHeader();
    return header == null ? null : new PeModule.Version(header.u16(8), header.u16(10));
  }

  private static Map<String, String> versionInfo(YaraPeView pe) throws IOException {
    Map<String, String> strings = new LinkedHashMap<>();
    pe.versionStrings().forEach(pair -> strings.put(pair.getKey(), pair.getValue()));
    return strings;
  }

  private static boolean hasLanguage(YaraPeView pe, int mask, long wanted) throws IOException {
    for (Resource resource : pe.resources()) {
      Integer language = resource.language().number();
      if (language != null && (language & mask) == wanted) {
        return true;
      }
    }
    return false;
  }
}
