"""Writing a first plant file around someone else's equipment list: `cestea init --from`."""
