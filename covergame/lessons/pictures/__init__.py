"""The pictures on a lesson's pages. Each draws itself as large as the room that it is given."""
