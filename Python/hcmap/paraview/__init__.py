"""The parts of the ParaView plugin that `python -m hcmap plugin` lays out."""
