version: 1
signatures:
  - {name: Yaml.Text, description: A harmless marker, text: harmless-yaml-text}
  - {name: Yaml.Ignored, text: harmless-yaml-ignored}
  - {name: Yaml.Wide, text: harmless-yaml-wide, ignore-case: true, wide: true}
  - {name: Yaml.Hex, hex: "6861726d6c6573732d79616d6c??686578"}
  - {name: Yaml.All, text: [harmless-first-half, harmless-second-half], match: all}
  - {name: Yaml.Offset, text: harmless-yaml-offset, offset: "2,1"}
