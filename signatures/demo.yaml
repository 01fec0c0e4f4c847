# Harmless signatures for the files in demo/.
# The patterns are in hex so that this file does not match itself.
version: 1
signatures:
  - name: Sigscan.Demo.Marker
    description: The second line of demo/marker.txt.
    hex: "5349475343414e2d44454d4f2d4d41524b4552"

  - name: Sigscan.Demo.Wildcard
    description: The second line of demo/wildcard.txt, with any four bytes for its number.
    hex: "7369677363616e2064656d6f207469636b657420 ?? ?? ?? ?? 20656e64732068657265"

  - name: Sigscan.Demo.Wide
    description: The second line of demo/wide.txt, in any letter case, as ASCII or UTF-16.
    hex: "7369677363616e20776964652064656d6f"
    ignore-case: true
    wide: true
