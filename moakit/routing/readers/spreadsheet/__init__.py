"""Reading a spreadsheet of customers. `customers` leads, and each other file does one part."""
