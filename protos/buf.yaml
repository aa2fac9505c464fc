version: v2
lint:
  use: [STANDARD]
  # A result is the same message on the bus and over gRPC, so it is not named for an RPC.
  except: [RPC_RESPONSE_STANDARD_NAME, RPC_REQUEST_STANDARD_NAME, RPC_REQUEST_RESPONSE_UNIQUE]
breaking:
  use: [FILE]
