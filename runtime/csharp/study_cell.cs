//: Cell
public sealed class Cell {
    public Int Value;

    public Cell(Int value) { Value = value; }
}
