"""The code classes, with their encoders and decoders: they check input and call down."""
