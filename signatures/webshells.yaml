# A few well-known web-shell idioms: a demonstration, not a malware feed. They match the plain
# spelling only, and also any text that quotes it.
# The patterns are in hex so that this file does not match itself.
version: 1
signatures:
  - name: Sigscan.Webshell.Php.EvalRequest
    description: PHP that runs a GET, POST, REQUEST or COOKIE value as code.
    ignore-case: true
    hex:
      - "6576616c28245f (474554|504f5354|52455155455354|434f4f4b4945) 5b" # eval
      - "6576616c287374726970736c617368657328245f (474554|504f5354|52455155455354|434f4f4b4945) 5b" # eval, stripslashes
      - "6576616c286261736536345f6465636f646528245f (474554|504f5354|52455155455354|434f4f4b4945) 5b" # eval, base64_decode

  - name: Sigscan.Webshell.Php.CommandRequest
    description: PHP that runs such a value as a shell command.
    ignore-case: true
    hex:
      - "73797374656d28245f (474554|504f5354|52455155455354|434f4f4b4945) 5b" # system
      - "706173737468727528245f (474554|504f5354|52455155455354|434f4f4b4945) 5b" # passthru
      - "7368656c6c5f6578656328245f (474554|504f5354|52455155455354|434f4f4b4945) 5b" # shell_exec
      - "706f70656e28245f (474554|504f5354|52455155455354|434f4f4b4945) 5b" # popen

  - name: Sigscan.Webshell.Php.PackedEval
    description: PHP that decodes, inflates and runs a hidden payload.
    ignore-case: true
    hex:
      - "6576616c28677a696e666c617465286261736536345f6465636f646528" # eval, gzinflate, base64_decode
      - "6576616c28677a756e636f6d7072657373286261736536345f6465636f646528" # eval, gzuncompress, base64_decode

  - name: Sigscan.Webshell.Jsp.CommandRequest
    description: JSP that runs a request parameter as a command.
    hex:
      - "67657452756e74696d6528292e6578656328726571756573742e676574506172616d6574657228" # exec, getParameter

  - name: Sigscan.Webshell.Asp.EvalRequest
    description: ASP or ASP.NET that runs a request value as code.
    ignore-case: true
    hex:
      - "3c256576616c (20|28) 72657175657374" # eval
      - "3c2565786563757465 (20|28) 72657175657374" # execute
      - "6576616c28526571756573742e4974656d5b" # JScript eval
