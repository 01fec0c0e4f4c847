import dev.sigscan.Database;
import dev.sigscan.DatabaseException;
import dev.sigscan.Hit;
import dev.sigscan.Report;
import dev.sigscan.Scanner;
import java.nio.file.Path;
import java.util.List;

/** Scans a file with scanner-core. Usage: Embed SIGNATURES FILE */
public class Embed {
  public static void main(String[] args) throws DatabaseException {
    Database database = Database.load(List.of(Path.of(args[0])));
    Report report = new Scanner(database).scan(Path.of(args[1]));
    System.out.println(report.verdict());
    for (Hit hit : report.hits()) {
      System.out.println(hit.signature() + " at " + hit.offset());
    }
  }
}
