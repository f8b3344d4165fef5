//! Steering a reversal, on graphs too large for the naive engine.

use ungrow::reversal::Excavation;
use ungrow::{Control, Error, Graph, GrowOptions, Model, ReverseOptions, grow, reverse};

#[test]
fn left_alone_it_takes_the_steps_of_reverse_and_undoing_leaves_no_trace() {
    let (graph, _) = grow(&GrowOptions::new(Model::forest_fire(0.4), 600)).unwrap();
    for model in [Model::dmc(0.4, 0.9), Model::dmc(0.8, 0.2), Model::pa(3), Model::forest_fire(0.3)] {
        let options = ReverseOptions::new(model);
        let mut dig = Excavation::new(&graph, &options).unwrap();
        while dig.remaining() > 1 {
            if dig.remaining().is_multiple_of(20) {
                let hub = graph.nodes().max_by_key(|&node| dig.neighbours(node).unwrap().len()).unwrap();
                let anchor = dig.neighbours(hub).unwrap().pop().filter(|_| model.kind().has_anchors());
                let taken = dig.take(hub, anchor).unwrap();
                dig.step().unwrap();
                dig.undo().unwrap();
                let undone = dig.undo().unwrap();
                assert_eq!((taken.step, taken.gained, taken.lost), (undone.step, undone.lost, undone.gained));
            }
            dig.step().unwrap();
        }
        assert!(dig.history().steps() == reverse(&graph, &options).unwrap().steps(), "{model}");
    }
}

#[test]
fn an_impossible_step_is_an_error_that_changes_nothing() {
    let path = Graph::from_edges(4, [(0, 1), (1, 2), (2, 3)]).unwrap();
    let (dmc, pa, ff) = (Model::default(), Model::pa(1), Model::forest_fire(0.2));
    let cases = [
        (dmc, 4, Some(0), "no node 4"),
        (dmc, 0, Some(u32::MAX), "no node 4294967295"),
        (dmc, 1, Some(1), "its own anchor"),
        (dmc, 1, None, "needs an anchor"),
        (pa, 0, Some(1), "has an anchor"),
        (ff, 0, Some(2), "not linked"),
    ];
    for (model, node, anchor, cause) in cases {
        let mut dig = Excavation::new(&path, &ReverseOptions::new(model)).unwrap();
        assert!(dig.score(node, anchor).is_err() && dig.undo().is_err() && dig.neighbours(4).is_err());
        let error = dig.take(node, anchor).unwrap_err().to_string();
        assert!(error.contains(cause), "{error}");

        let gone = dig.step().unwrap().step;
        assert_eq!(gone.arrival, 4);
        assert!(dig.take(gone.node, gone.anchor).unwrap_err().to_string().contains("has been removed"));
        assert!(dig.step().is_ok() && dig.step().is_ok() && dig.step().is_err());
        assert_eq!(dig.candidates(5).unwrap(), []);
    }
}

#[test]
fn threads_can_read_one_excavation_and_cancel_it() {
    let (graph, _) = grow(&GrowOptions::new(Model::default(), 200)).unwrap();
    let (mut options, control) = (ReverseOptions::default(), Control::new());
    options.control = control.clone();
    let dig = Excavation::new(&graph, &options).unwrap();
    let elsewhere = std::thread::scope(|scope| scope.spawn(|| dig.candidates(20).unwrap()).join().unwrap());
    assert_eq!(elsewhere, dig.candidates(20).unwrap());
    control.cancel();
    assert!(matches!(dig.candidates(20), Err(Error::Cancelled)));
}
